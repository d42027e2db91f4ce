"""The class taxonomy: nodes of equivalent classes, and the direct edges between them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cervid._arrays import Ids, as_ids, ranges
from cervid.errors import InconsistentOntologyError, InputError
from cervid.owl.vocabulary import NOTHING, STANDARD_PREFIXES, THING
from cervid.tasks.order import Reduction, closure, reduction

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("subject", "predicate", "object")
PREDICATES = ("equivalentTo", "subClassOf")


class Triples(NamedTuple):
    """Sorted rows. Subjects and objects are positions in `names`, predicates in `predicate_names`."""

    names: list[str]
    predicate_names: tuple[str, ...]
    subjects: Ids
    predicates: Ids
    objects: Ids

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        names = pd.CategoricalDtype(self.names)
        types = (names, pd.CategoricalDtype(list(self.predicate_names)), names)
        codes = (self.subjects, self.predicates, self.objects)
        columns = (pd.Categorical.from_codes(column, dtype=dtype) for column, dtype in zip(codes, types, strict=True))
        return pd.DataFrame(dict(zip(COLUMNS, columns, strict=True)))


class _Adjacency:
    def __init__(self, sources: Ids, targets: Ids, elements: int) -> None:
        self._targets = targets[np.argsort(sources, kind="stable")]
        self._counts = np.bincount(sources, minlength=elements)
        self._starts = np.cumsum(self._counts) - self._counts

    def of(self, sources: Ids) -> Ids:
        return self._targets[ranges(self._starts[sources], self._counts[sources])]

    def beside(self, companions: Ids, sources: Ids) -> tuple[Ids, Ids]:
        """The targets of the sources, each beside its source's companion."""
        return companions.repeat(self._counts[sources]), self.of(sources)

    def reachable(self, start: int) -> Ids:
        seen: set[int] = set()
        frontier = {start}
        while frontier := set(self.of(as_ids(list(frontier))).tolist()) - seen:
            seen |= frontier
        return as_ids(list(seen))


class Taxonomy:
    """Made by `Reasoner.taxonomy` or `Taxonomy.from_frame`.

    Methods take an IRI or a prefixed name, and return sorted IRIs. owl:Thing is a member of the top
    node; owl:Nothing and the unsatisfiable classes form the bottom node, below all the leaves.
    """

    def __init__(
        self, order: Reduction, top: int, bottom: int, names: Callable[[], list[str]], prefixes: Mapping[str, str]
    ) -> None:
        if order.nodes[top] == bottom:
            raise InconsistentOntologyError("the ontology is inconsistent")
        self._nodes, self._edges = order
        self._top, self._bottom, self._read_names, self._prefixes = top, bottom, names, prefixes

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> Taxonomy:
        """Builds a taxonomy from subsumptions, which need be neither closed nor reduced.

        The frame has the columns of `to_frame`, or else a subclass and a superclass as its first two.
        """
        import pandas as pd

        has_predicates = set(COLUMNS) <= set(frame.columns)
        if not has_predicates and frame.shape[1] < 2:
            raise InputError("a frame of subsumptions needs two columns: the subclass and the superclass")
        ends = frame[["subject", "object"]] if has_predicates else frame.iloc[:, :2]
        if ends.isna().any(axis=None):
            raise InputError("the frame of subsumptions has a missing value")
        codes, names = pd.factorize(
            np.concatenate([np.array([THING, NOTHING], object), ends.astype(str).to_numpy().ravel()])
        )
        rows = as_ids(codes[2:]).reshape(-1, 2)
        if has_predicates:
            if unknown := set(frame["predicate"]) - set(PREDICATES):
                raise InputError(f"unknown predicate {unknown.pop()!r}; expected {' or '.join(PREDICATES)}")
            rows = np.concatenate([rows, rows[(frame["predicate"] == "equivalentTo").to_numpy()][:, ::-1]])
        # Nothing follows from what is said of owl:Nothing.
        closed = closure(rows[rows[:, 0] != 1], len(names), 0)
        return cls(reduction(closed, len(names), 0, 1), 0, 1, lambda: list(names), STANDARD_PREFIXES)

    @property
    def classes(self) -> list[str]:
        """All classes other than owl:Thing and owl:Nothing."""
        return sorted(set(self._names) - {THING, NOTHING})

    @property
    def unsatisfiable(self) -> list[str]:
        return self.equivalents(NOTHING)

    def nodes(self) -> list[list[str]]:
        """The sets of equivalent classes, the top and the bottom one included."""
        members: dict[int, list[str]] = {}
        for name, node in sorted(zip(self._names, self._nodes.tolist(), strict=True)):
            members.setdefault(node, []).append(name)
        return list(members.values())

    def equivalents(self, name: str) -> list[str]:
        """The other members of the class's node."""
        own = self._names[self._position(name)]
        return [member for member in self._members_of([self._node(name)]) if member != own]

    def parents(self, name: str) -> list[str]:
        return self._members_of(self._up.of(as_ids([self._node(name)])))

    def children(self, name: str) -> list[str]:
        return self._members_of(self._down.of(as_ids([self._node(name)])))

    def ancestors(self, name: str) -> list[str]:
        """The strict superclasses."""
        return self._members_of(self._up.reachable(self._node(name)))

    def descendants(self, name: str) -> list[str]:
        """The strict subclasses."""
        return self._members_of(self._down.reachable(self._node(name)))

    def to_frame(self) -> pd.DataFrame:
        """The sorted rows subject, predicate, object, as `cervid classify` prints them."""
        return self._triples.to_frame()

    def __len__(self) -> int:
        return len(self._nodes) - 2

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._expanded(name) in self._positions

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Taxonomy):
            return NotImplemented
        mine, theirs = self._triples, other._triples
        return mine.names == theirs.names and all(map(np.array_equal, mine[2:], theirs[2:]))

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        return f"<Taxonomy of {len(self):,} classes, {self._unsatisfiable_count:,} unsatisfiable>"

    @property
    def _unsatisfiable_count(self) -> int:
        return int(np.count_nonzero(self._nodes == self._bottom)) - 1

    @cached_property
    def _names(self) -> list[str]:
        return self._read_names()

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self._names)}

    def _expanded(self, name: str) -> str:
        prefix, colon, local = name.partition(":")
        is_prefixed = colon and name not in self._positions and prefix in self._prefixes
        return self._prefixes[prefix] + local if is_prefixed else name

    def _position(self, name: str) -> int:
        if name not in self:
            raise InputError(f"the taxonomy has no class {name}")
        return self._positions[self._expanded(name)]

    def _node(self, name: str) -> int:
        return int(self._nodes[self._position(name)])

    def _members_of(self, nodes: Iterable[int] | Ids) -> list[str]:
        return sorted(self._names[member] for member in self._members.of(as_ids(list(nodes))).tolist())

    @cached_property
    def _members(self) -> _Adjacency:
        return _Adjacency(self._nodes, np.arange(len(self._nodes), dtype=np.int32), len(self._nodes))

    @cached_property
    def _edges_with_bottom(self) -> Ids:
        is_leaf = self._nodes == np.arange(len(self._nodes))
        is_leaf[self._edges[:, 1]] = is_leaf[self._bottom] = False
        leaves = as_ids(np.flatnonzero(is_leaf))
        return np.concatenate([self._edges, np.stack([np.full_like(leaves, self._bottom), leaves], axis=1)])

    @cached_property
    def _up(self) -> _Adjacency:
        return _Adjacency(self._edges_with_bottom[:, 0], self._edges_with_bottom[:, 1], len(self._nodes))

    @cached_property
    def _down(self) -> _Adjacency:
        return _Adjacency(self._edges_with_bottom[:, 1], self._edges_with_bottom[:, 0], len(self._nodes))

    @cached_property
    def _triples(self) -> Triples:
        is_subject = np.ones(len(self._nodes), bool)
        is_subject[[self._top, self._bottom]] = False
        empty = as_ids(np.flatnonzero(is_subject & (self._nodes == self._bottom)))
        classes = as_ids(np.flatnonzero(is_subject & (self._nodes != self._bottom)))
        equal, equals = self._members.beside(classes, self._nodes[classes])
        direct = _Adjacency(self._edges[:, 0], self._edges[:, 1], len(self._nodes))
        below, parents = self._members.beside(*direct.beside(classes, self._nodes[classes]))
        subjects = np.concatenate([empty, equal[equal != equals], below])
        objects = np.concatenate([np.full_like(empty, self._bottom), equals[equal != equals], parents])
        predicates = as_ids(np.arange(len(subjects)) >= len(subjects) - len(below))
        return sorted_triples(self._names, PREDICATES, subjects, predicates, objects)


def sorted_triples(
    names: list[str], predicate_names: tuple[str, ...], subjects: Ids, predicates: Ids, objects: Ids
) -> Triples:
    by_name = sorted(range(len(names)), key=names.__getitem__)
    ranks = np.empty(len(names), np.int64)
    ranks[by_name] = np.arange(len(names))
    keys = np.sort((ranks[subjects] * len(predicate_names) + predicates) * len(names) + ranks[objects])
    rest, objects_ranked = np.divmod(keys, len(names))
    columns = map(as_ids, (*np.divmod(rest, len(predicate_names)), objects_ranked))
    return Triples([names[position] for position in by_name], predicate_names, *columns)
