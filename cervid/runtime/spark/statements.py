"""Writes a layout's steps as SQL. All the rules share each join, and a row's tag picks what happens to it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from cervid.runtime.spark.layout import Layout, Step


def registers(width: int, side: str = "c") -> list[str]:
    return [f"{side}{n}" for n in range(width)]


def listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, sorted(set(numbers)))) or "NULL"


def cases(subject: str, choices: Iterable[tuple[int, str]], default: str) -> str:
    groups = defaultdict(list)
    for number, expression in choices:
        if expression != default:
            groups[expression].append(number)
    branches = " ".join(f"WHEN {subject} IN ({listed(numbers)}) THEN {value}" for value, numbers in groups.items())
    return f"CASE {branches} ELSE {default} END" if groups else default


def lookup_key(partner: str, keys: Sequence[tuple[int, Sequence[str]]], subject: str) -> str:
    """One number for an index and the values that are looked up in it. The step's tests rule out collisions."""
    positions = range(max(len(values) for _, values in keys))
    parts = (cases(subject, ((tag, values[n]) for tag, values in keys if n < len(values)), "0") for n in positions)
    return f"xxhash64({', '.join((partner, *parts))})"


class Statements:
    """They read the views store and lookup0, lookup1, …. The store has the columns home, tag, c0, …."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        steps = [*layout.starts, *layout.joins, *layout.routes, *(step for stage in layout.lookups for step in stage)]
        self.width = max(len(step.outputs) for step in layout.routes)
        self._working_width = max(len(step.outputs) for step in steps)

    def derived(self, fresh: str) -> str:
        """The rows that one round makes of the fresh ones, before they are routed."""
        layout, columns = self._layout, ", ".join(("tag", *registers(self._working_width)))
        joining = {step.source for step in layout.joins}
        branches = []
        if direct := [step for step in layout.starts if step.target not in joining]:
            branches.append(f"SELECT {columns} FROM ({_fanned(fresh, direct, self._working_width, 'home')})")
        for is_negated in (False, True):
            if steps := [step for step in layout.joins if step.is_negated == is_negated]:
                starts = [start for start in layout.starts if start.target in {step.source for step in steps}]
                rows = _fanned(fresh, starts, self._working_width, "home")
                store = self._store(step.partner for step in steps)
                match = f"home = place AND {_partner(steps)} = partner"
                branches.append(self._joined(rows, store, steps, match, "SHUFFLE_HASH(l)", is_outer=is_negated))
        rows = " UNION ALL ".join(branches)
        for number, steps in enumerate(layout.lookups):
            key = lookup_key(_partner(steps), [(step.source, step.keys) for step in steps], "tag")
            # As an equality, the index would become a second key, and Spark's hash table is fastest with one.
            match = f"{key} = place AND {_partner(steps)} - partner = 0"
            rows = self._joined(rows, f"lookup{number}", steps, match, "BROADCAST(r)", is_outer=True)
        return rows

    def routed(self, rows: str) -> str:
        """Each row as its copies, with their `key`."""
        routes = self._layout.routes
        key = cases("step", ((number, step.keys[0]) for number, step in enumerate(routes)), "0")
        return _fanned(f"({rows})", routes, self.width, f"{key} AS key")

    def placed(self, rows: str, home: str, partitions: int) -> str:
        columns = ", ".join(("tag", *registers(self.width)))
        homed = f"SELECT {home} AS home, {columns} FROM ({rows})"
        return f"SELECT DISTINCT * FROM (SELECT /*+ REPARTITION({partitions}, home) */ * FROM ({homed}))"

    def unseen(self, rows: str) -> str:
        """An outer join, because an anti-join would hash the store, and not the few rows that have come."""
        same = " AND ".join(("home = place", "tag = partner", *(f"c{n} = d{n}" for n in range(self.width))))
        store = self._store(self._layout.slots.values())
        return f"SELECT /*+ SHUFFLE_HASH(l) */ l.* FROM ({rows}) l LEFT JOIN {store} r ON {same} WHERE place IS NULL"

    def merged(self) -> str:
        """The store without the bindings that have passed through it."""
        columns = ("place AS home", "partner AS tag", *(f"d{n} AS c{n}" for n in range(self.width)))
        return f"SELECT {', '.join(columns)} FROM {self._store(self._layout.slots.values())}"

    def _store(self, tags: Iterable[int]) -> str:
        """Spark sees that the store's pieces are partitioned alike only if `home` is read under another name."""
        columns = ("home AS place", "tag AS partner", *(f"c{n} AS d{n}" for n in range(self.width)))
        return f"(SELECT {', '.join(columns)} FROM store WHERE tag IN ({listed(tags)}))"

    def _joined(self, rows: str, other: str, steps: Sequence[Step], match: str, hint: str, *, is_outer: bool) -> str:
        """Rows with other tags pass through an outer join as they are."""
        numbered = [(step.source, step) for step in steps]
        outputs = _outputs("tag", numbered, self._working_width, passing=True)
        joined = f"({rows}) l {'LEFT' * is_outer} JOIN {other} r ON {match} AND {_tests('tag', numbered)}"
        found = ((step.source, f"place IS {'NOT' * (not step.is_negated)} NULL") for step in steps)
        return (
            f"SELECT /*+ {hint} */ {outputs} FROM {joined} WHERE {cases('tag', found, 'true') if is_outer else 'true'}"
        )


def _fanned(rows: str, steps: Sequence[Step], width: int, extra: str) -> str:
    """Takes each row through all the steps for its tag."""
    numbered, by_source = list(enumerate(steps)), defaultdict(list)
    for number, step in numbered:
        by_source[step.source].append(number)
    fan = cases("tag", ((source, f"array({listed(numbers)})") for source, numbers in by_source.items()), "NULL")
    outputs = _outputs("step", numbered, width, passing=False)
    return f"SELECT {extra}, {outputs} FROM {rows} LATERAL VIEW explode({fan}) AS step WHERE {_tests('step', numbered)}"


def _outputs(subject: str, steps: Sequence[tuple[int, Step]], width: int, *, passing: bool) -> str:
    columns = [cases(subject, ((n, str(step.target)) for n, step in steps), "tag") + " AS tag"]
    for position, register in enumerate(registers(width)):
        values = ((n, step.outputs[position]) for n, step in steps if position < len(step.outputs))
        columns.append(f"{cases(subject, values, register if passing else '0')} AS {register}")
    return ", ".join(columns)


def _tests(subject: str, steps: Sequence[tuple[int, Step]]) -> str:
    return cases(subject, ((n, " AND ".join(step.tests)) for n, step in steps if step.tests), "true")


def _partner(steps: Sequence[Step]) -> str:
    return cases("tag", ((step.source, str(step.partner)) for step in steps), "-1")
