"""The semi-naive rounds for one layout. Each is one query with one shuffle, whatever the number of rules."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pyspark.sql import DataFrame, Observation, SparkSession
from pyspark.sql.functions import expr

from cervid.runtime.interface import Rows
from cervid.runtime.spark.frames import Facts, distinct_rows, downloaded, held, tagged, tagged_rows, united, uploaded
from cervid.runtime.spark.layout import Layout, Step
from cervid.runtime.spark.session import pinned
from cervid.runtime.spark.skew import KEY_OF_HOME, HotKeys
from cervid.runtime.spark.statements import Statements, listed, lookup_key, registers

ROWS_FOR_ONE_TASK = 30_000  # below this, starting a second task costs more than it saves
ROWS_PER_PARTITION = 2_000_000
LEAST_HOT_ROWS = 50_000
_MOST_HOT_KEYS = 64
_MOST_PIECES = 5


class Piece(NamedTuple):
    """Pinned rows, partitioned by their home."""

    frame: DataFrame
    size: int
    tags: frozenset[int]


class Rounds:
    def __init__(self, session: SparkSession, layout: Layout, small: Mapping[str, Rows]) -> None:
        self._session, self._layout, self._statements = session, layout, Statements(layout)
        self._hot, self._partitions = HotKeys(layout), 1
        self._parallelism = session.sparkContext.defaultParallelism
        for number, steps in enumerate(layout.lookups):
            self._lookup(steps, small).createOrReplaceTempView(f"lookup{number}")
        self._pieces: list[Piece] = []  # the store; the last has the fresh rows

    @property
    def size(self) -> int:
        return sum(piece.size for piece in self._pieces)

    @property
    def fresh(self) -> DataFrame:
        return self._pieces[-1].frame

    @property
    def is_finished(self) -> bool:
        return self._pieces[-1].tags.isdisjoint(step.source for step in self._layout.starts)

    def load(self, known: Sequence[tuple[str, Facts]], fresh: Sequence[tuple[str, Facts]]) -> None:
        """The rules are taken to have seen the known facts, and start from the fresh ones."""
        self._partitions = self._partitions_for(sum(facts.size for _, facts in (*known, *fresh)))
        rows = "SELECT * FROM given"
        if not known and not self._layout.joins and all(name not in self._layout.heads for name, _ in fresh):
            # Nothing will look for these facts later, so they go straight into the first round.
            rows = self._statements.derived(f"(SELECT 0 AS home, * FROM ({self._statements.routed(rows)}))")
        for given in (known, fresh) if known else (fresh,):
            parts = [(self._layout.facts[name], facts) for name, facts in given]
            self._admit(rows, given=tagged(self._session, parts, self._statements.width))

    def advance(self) -> None:
        self._balance()
        self._merge()
        self._admit(self._statements.derived("fresh"), fresh=self.fresh)

    def facts(self, arities: Mapping[str, int], most_held: int) -> dict[str, Facts]:
        """What the rules have derived. The relations that are small come to the driver."""
        homes = {name: self._layout.home(name) for name in self._layout.heads}
        rows = self.of_heads(united(piece.frame for piece in self._pieces))
        sizes = dict.fromkeys(homes.values(), 0)
        if self.size > most_held:
            sizes |= {row[0]: row[1] for row in rows.groupBy("tag").count().collect()}
        few = downloaded(rows.where(f"tag IN ({listed(tag for tag, size in sizes.items() if size <= most_held)})"))
        return {
            name: held(few[few[:, 0] == tag, 1 : 1 + arities[name]])
            if sizes[tag] <= most_held
            else Facts(sizes[tag], None, rows.where(f"tag = {tag}").select(*registers(arities[name])))
            for name, tag in homes.items()
        }

    def of_heads(self, rows: DataFrame) -> DataFrame:
        """Of rows from the store, one copy of each derived fact."""
        homes = list(map(self._layout.home, self._layout.heads))
        heavy = [f"{KEY_OF_HOME} = {key} AND tag IN ({listed(tags)})" for key, tags in self._hot.heavy.items()]
        is_first_copy = " OR ".join(["shiftleft(home, 32) = 0", *heavy])
        return rows.where(f"tag IN ({listed(homes)}) AND ({is_first_copy})").drop("home")

    def _admit(self, rows: str, **frames: DataFrame) -> None:
        statement = self._placed(self._statements.routed(rows))
        if self._pieces:
            statement = self._statements.unseen(statement)
            frames["store"] = united(piece.frame for piece in self._pieces)
        self._pieces.append(self._computed(statement, frames))

    def _placed(self, rows: str) -> str:
        return self._statements.placed(rows, self._hot.home(self._statements.width, self._partitions), self._partitions)

    def _computed(self, statement: str, frames: Mapping[str, DataFrame]) -> Piece:
        for name, frame in frames.items():
            frame.createOrReplaceTempView(name)
        rows, seen = self._session.sql(statement), Observation()
        frame = pinned(
            rows.observe(seen, expr("count(1) AS size"), expr("collect_set(tag) AS tags")), by_first_column=True
        )
        return Piece(frame, seen.get["size"], frozenset(seen.get["tags"]))

    def _partitions_for(self, size: int) -> int:
        partitions = 1 if size < ROWS_FOR_ONE_TASK else self._parallelism
        while size > partitions * ROWS_PER_PARTITION:
            partitions *= 2
        return partitions

    def _balance(self) -> None:
        """Moves the store when it has outgrown its partitions, or when a key has turned out to be hot."""
        partitions, fresh = max(self._partitions, self._partitions_for(self.size)), self._pieces[-1]
        crowds = []
        if partitions > 1 and fresh.size >= (least := max(LEAST_HOT_ROWS, fresh.size // (2 * partitions))):
            counts = fresh.frame.groupBy("home", "tag").count().where(f"count >= {least}")
            found = sorted(counts.selectExpr("count", KEY_OF_HOME, "tag").collect(), reverse=True)
            crowds = [(key, tag) for _, key, tag in found[: _MOST_HOT_KEYS - len(self._hot.heavy)]]
        if self._hot.add(crowds) or partitions != self._partitions:
            self._partitions = partitions
            statement = self._placed(f"SELECT *, {KEY_OF_HOME} AS key FROM piece")
            parts = [self._stored(self._pieces[:-1])] if self._pieces[:-1] else []
            self._pieces = [self._computed(statement, {"piece": rows}) for rows in (*parts, fresh.frame)]

    def _merge(self) -> None:
        """Keeps the plans short. Pieces of like size are merged, so that a row is copied only a few times."""
        *older, fresh = self._pieces
        if len(older) >= _MOST_PIECES:
            merged = [older.pop(), older.pop()]
            while older and older[-1].size <= 2 * (sum(piece.size for piece in merged) + ROWS_FOR_ONE_TASK):
                merged.append(older.pop())
            store = united(piece.frame for piece in merged)
            self._pieces = [*older, self._computed(self._statements.merged(), {"store": store}), fresh]

    def _stored(self, pieces: Sequence[Piece]) -> DataFrame:
        return united(piece.frame for piece in pieces).where(f"tag IN ({listed(self._layout.slots.values())})")

    def _lookup(self, steps: Sequence[Step], small: Mapping[str, Rows]) -> DataFrame:
        """All the indexes that one stage reads, as one table to broadcast."""
        indexes = {tag: index for index, tag in self._layout.indexes.items() if tag in {s.partner for s in steps}}
        width = max(len(index.columns) for index in indexes.values())
        parts = ((tag, distinct_rows(small[index.relation][:, list(index.columns)])) for tag, index in indexes.items())
        frame = uploaded(self._session, tagged_rows(parts, width), ["partner", *registers(width, "d")])
        key = lookup_key("partner", [(tag, registers(index.keys, "d")) for tag, index in indexes.items()], "partner")
        return frame.selectExpr(f"{key} AS place", "*")
