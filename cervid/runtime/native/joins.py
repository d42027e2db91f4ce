"""Writes one firing of a rule as nested C++ loops, a variable at a time."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from cervid.datalog.syntax import Argument, Atom, Constant, Variable
from cervid.runtime.native.layout import Firing, Index, Layout
from cervid.runtime.native.source import Source

_PREFETCHED = 2  # indexes for each derived fact; more gained nothing


@dataclass
class _Cursor:
    """How far the loops have descended into one atom's trie."""

    index: Index
    remaining: list[Argument]
    is_recursive: bool
    node: str = ""


class JoinWriter:
    def __init__(self, source: Source, layout: Layout, flags: Mapping[Index, int], firing: Firing) -> None:
        self._source, self._layout, self._flags, self._firing = source, layout, flags, firing
        self._rule = firing.rule.rule
        self._bound: set[Argument] = set()
        self._nodes = 0
        self._comparisons = list(self._rule.comparisons)
        self._negations = list(zip(self._rule.negated, firing.negated_indexes, strict=True))
        self._cursors = [
            _Cursor(
                index := firing.indexes[position],
                [self._rule.body[position].arguments[column] for column in index.order],
                position in firing.rule.recursive,
            )
            for position in firing.join.order
            if position in firing.indexes
        ]

    def write(self) -> None:
        """The new fact is in x0, x1, ...; a seed's key is in `key`."""
        if self._firing.join.delta is not None:
            for column, argument in enumerate(self._rule.body[self._firing.join.delta].arguments):
                self._match(argument, f"x{column}")
        elif self._firing.key is not None:
            self._match(self._firing.key, "key")
        self._narrow()
        for variable in self._firing.variable_order:
            self._enumerate(variable)
            self._narrow()
        self._derive(self._rule.head)

    def _is_known(self, argument: Argument) -> bool:
        return isinstance(argument, Constant) or argument in self._bound

    def _match(self, argument: Argument, value: str) -> None:
        if self._is_known(argument):
            self._source.open(f"if ({value} == {self._source.value(argument)})")
        else:
            self._source.line(f"const Id {self._source.value(argument)} = {value};")
            self._bound.add(argument)

    def _narrow(self) -> None:
        """Applies every test and lookup that the bound variables allow, the cheap ones first."""
        for test in [test for test in self._comparisons if all(map(self._is_known, test.arguments))]:
            self._comparisons.remove(test)
            left, right = map(self._source.value, test.arguments)
            self._source.open(f"if ({left} {'==' if test.operator == '=' else test.operator} {right})")
        for cursor in sorted(self._cursors, key=lambda cursor: cursor.index not in self._flags):
            self._descend(cursor)
        for atom, index in list(self._negations):
            ordered = (atom.arguments[column] for column in index.order)
            given = [a for a in ordered if not (isinstance(a, Variable) and a.is_wildcard)]
            if all(map(self._is_known, given)):
                self._negations.remove((atom, index))
                self._source.open(f"if (!{starts_with(index, list(map(self._source.value, given)))})")

    def _descend(self, cursor: _Cursor) -> None:
        if not cursor.node and cursor.index.key is None:
            self._step(cursor, f"w.root({index_name(cursor.index)}, 0)")
        while cursor.remaining and self._is_known(cursor.remaining[0]):
            value = self._source.value(cursor.remaining.pop(0))
            if cursor.node:
                self._step(cursor, f"{cursor.node}.child({value})")
            elif cursor.index in self._flags and not cursor.is_recursive:
                self._source.open(f"if (w.has({value}, {self._flags[cursor.index]}))")
                self._name_node(cursor, f"w.root({index_name(cursor.index)}, {value})")
            else:
                self._step(cursor, f"w.root({index_name(cursor.index)}, {value})")

    def _step(self, cursor: _Cursor, lookup: str) -> None:
        if cursor.remaining:
            self._source.open(f"if (const Node {self._fresh_node(cursor)} = {lookup})")
        else:
            cursor.node = "leaf"
            self._source.open(f"if ({lookup})")

    def _name_node(self, cursor: _Cursor, node: str) -> None:
        if cursor.remaining:
            self._source.line(f"const Node {self._fresh_node(cursor)} = {node};")
        else:
            cursor.node = "leaf"

    def _fresh_node(self, cursor: _Cursor) -> str:
        self._nodes += 1
        cursor.node = f"n{self._nodes}_{cursor.index.relation}"
        return cursor.node

    def _enumerate(self, variable: Variable) -> None:
        walked = [cursor for cursor in self._cursors if cursor.node and cursor.remaining[:1] == [variable]][:2]
        walk = f"each_{self._source.value(variable)}"
        nodes = ", ".join(cursor.node for cursor in walked)
        self._source.open(f"for ({'Both' if len(walked) == 2 else 'Each'} {walk}({nodes}); {walk}.next();)")
        self._match(variable, f"{walk}.id")
        for cursor, side in zip(walked, ("left", "right") if len(walked) == 2 else ("child",), strict=True):
            cursor.remaining.pop(0)
            self._name_node(cursor, f"{walk}.{side}()")

    def _derive(self, head: Atom) -> None:
        home = self._layout.homes[head.relation]
        values = list(map(self._source.value, head.arguments))
        if home.key is not None and head.arguments[home.key] == self._firing.key:
            worklist = "w.here"
        else:
            worklist = f"w.towards({'0' if home.key is None else values[home.key]})"
        if lookups := self._layout.lookups(home):
            column, indexes = lookups
            self._source.line(f"w.prefetch({', '.join((values[column], *map(index_name, indexes[:_PREFETCHED])))});")
        words = ", ".join((f"label(p_{home.name}, {self._firing.rule.number})", *values))
        self._source.line(f"w.push<{self._source.fact_words}>({worklist}, {words});")


def index_name(index: Index) -> str:
    return f"i_{index.name}"


def starts_with(index: Index, values: list[str]) -> str:
    """C++ that tests whether `index` has a tuple that begins with these values."""
    key, *rest = ["0", *values] if index.key is None else values
    return f"starts_with({', '.join((f'w.root({index_name(index)}, {key})', *rest))})"
