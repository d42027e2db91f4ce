"""Turns the planned joins of some strata into steps over one table of tagged rows.

A row has a tag and the registers c0, c1, …. The tag says what it is: a fact that was just derived, the copy of a fact
in a slot, or the bindings of a rule that is part way through its body. A step reads the registers of the row that
it meets as d0, d1, …. Its expressions are made of registers and numbers, and never hold a name from the program.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from cervid.datalog.ordering import join_order
from cervid.datalog.planner import RulePlan
from cervid.datalog.syntax import Argument, Atom, Comparison, Constant, Rule, Variable
from cervid.runtime.interface import Rows

# Has one fact, which starts the rules that have no positive atom. No user can write this name.
UNIT = "?unit"


class Slot(NamedTuple):
    """A copy of a relation, partitioned by one column, or with None under a single key."""

    relation: str
    column: int | None


class Index(NamedTuple):
    """Some columns of a small relation, for a broadcast. The first `keys` of them are looked up."""

    relation: str
    columns: tuple[int, ...]
    keys: int


class Step(NamedTuple):
    """A row tagged `source` that passes the tests becomes one tagged `target`."""

    source: int
    target: int
    tests: tuple[str, ...]
    outputs: tuple[str, ...]
    keys: tuple[str, ...] = ()  # what it looks up; for a route, where the row goes
    partner: int = -1  # the tag of the slot or the index that it reads
    is_negated: bool = False


Bindings = dict[Argument, str]


class Layout:
    """A round takes new rows through `starts`, `joins`, each stage of `lookups`, and `routes` to the shuffle."""

    def __init__(
        self,
        rules: Sequence[RulePlan],
        arities: Mapping[str, int],
        small: Mapping[str, Rows],
        grown: Collection[str] | None,
        encode: Callable[[int | str], int],
    ) -> None:
        """With `grown`, the rules have run before, and only these relations of lower strata have new facts."""
        self._arities, self._small, self._encode, self._tags = arities, small, encode, count()
        self.heads = list(dict.fromkeys(planned.rule.head.relation for planned in rules))
        self.facts: dict[str, int] = {}  # the tag of each relation's rows before they are routed
        self.slots: dict[Slot, int] = {}
        self.indexes: dict[Index, int] = {}
        self.starts: list[Step] = []
        self.joins: list[Step] = []
        self.lookups: list[list[Step]] = []
        self.routes: list[Step] = []
        self.meetings: set[tuple[int, int]] = set()  # the tags that are joined in place
        self._copies: list[Rule] = []
        self._anywhere: list[tuple[str, Step]] = []
        for planned in rules:
            self._add_rule(planned, grown)
        self._add_routes()

    def home(self, relation: str) -> int:
        """The tag of one slot that has the relation."""
        found = (tag for slot, tag in self.slots.items() if slot.relation == relation)
        return next(found, -1)

    def _fact(self, relation: str) -> int:
        return self.facts.setdefault(relation, next(self._tags))

    def _slot(self, atom: Atom, key: Argument | None) -> int:
        slot = Slot(atom.relation, None if key is None else atom.arguments.index(key))
        self._fact(atom.relation)
        return self.slots.setdefault(slot, next(self._tags))

    def _add_rule(self, planned: RulePlan, grown: Collection[str] | None) -> None:
        rule = self._with_single_facts_inlined(planned.rule, grown or ())
        self._fact(rule.head.relation)
        if len(rule.body) == 1 and not rule.negated and rule.body[0].relation in self.heads:
            self._copies.append(rule)
            return
        firsts = [n for n, atom in enumerate(rule.body) if atom.relation in (*self.heads, *(grown or ()))]
        if grown is None and not planned.recursive:
            firsts = [planned.joins[0].order[0] if rule is planned.rule else 0]
        orders = {join.order[0]: join.order for join in planned.joins} if rule is planned.rule else {}
        for first in firsts:
            order = orders.get(first) or join_order(rule.body, first)
            self._add_join(rule, [rule.body[position] for position in order], planned.keys)

    def _with_single_facts_inlined(self, rule: Rule, grown: Collection[str]) -> Rule:
        """An atom whose relation has just one fact only binds constants."""
        for atom in rule.body:
            rows = self._small.get(atom.relation)
            if rows is not None and len(rows) == 1 and atom.relation not in (UNIT, *grown):
                pairs = list(zip(atom.arguments, map(Constant, rows[0].tolist()), strict=True))
                values: dict[Argument, Argument] = {old: new for old, new in pairs if isinstance(old, Variable)}
                tests = tuple(Comparison("=", pair) for pair in pairs if values.get(pair[0]) != pair[1])
                body = tuple(other for other in rule.body if other is not atom)
                shorter = replace(rule, body=body, comparisons=rule.comparisons + tests).substitute(values)
                return self._with_single_facts_inlined(shorter, grown)
        return rule if rule.body else replace(rule, body=(Atom(UNIT, ()),))

    def _add_join(self, rule: Rule, positive: Sequence[Atom], preferred: Sequence[Variable]) -> None:
        atoms, waiting = [*positive, *rule.negated], list(rule.comparisons)
        bound: Bindings = {}
        tag, depth, key = -1, 0, None
        for position, atom in enumerate(atoms):
            later = _variables(*atoms[position + 1 :], *waiting, rule.head)
            if position and atom.relation in self._small:
                index = self._index(atom, bound, later)
                arguments = [atom.arguments[column] for column in index.columns]
                keys = tuple(self._value(argument, bound) for argument in arguments[: index.keys])
                step = Step(tag, -1, (), (), keys, self.indexes.setdefault(index, next(self._tags)))
                self.lookups += [[] for _ in range(depth + 1 - len(self.lookups))]
                stage, depth = self.lookups[depth], depth + 1
            elif position:
                arguments, key = list(atom.arguments), _key(atom, bound, preferred)
                step = Step(tag, -1, (), (), (), self._slot(atom, key))
                if position == 1:
                    source = self._slot(atoms[0], key)
                    self.starts.append(self._anywhere.pop()[1]._replace(source=source))
                else:  # the bindings travel to the key, and go on in the next round
                    source, registers = tag, tuple(bound.values())
                    self.routes.append(Step(tag, tag, (), registers, (bound[key] if key else "0",)))
                    self.starts.append(Step(tag, tag, (), registers))
                self.meetings.add((source, step.partner))
                stage, depth = self.joins, 0
            else:
                arguments, step, stage = list(atom.arguments), Step(-1, -1, (), ()), []
            tests = self._matched(arguments, "d" if position else "c", bound) + self._ready(waiting, bound)
            later = _variables(*atoms[position + 1 :], *waiting, rule.head)
            is_last = position == len(atoms) - 1
            kept = rule.head.arguments if is_last else [argument for argument in bound if argument in later]
            tag = self._fact(rule.head.relation) if is_last else next(self._tags)
            outputs = tuple(self._value(argument, bound) for argument in kept)
            stage.append(step._replace(target=tag, tests=tests, outputs=outputs, is_negated=position >= len(positive)))
            if not position:
                self._anywhere.append((atom.relation, stage[0]))
            bound = {argument: f"c{n}" for n, argument in enumerate(kept)}

    def _index(self, atom: Atom, bound: Bindings, needed: Collection[Variable]) -> Index:
        keys = [n for n, given in enumerate(atom.arguments) if isinstance(given, Constant) or given in bound]
        free = [(n, argument) for n, argument in enumerate(atom.arguments) if n not in keys]
        others = [n for n, argument in free if argument in needed or atom.arguments.count(argument) > 1]
        return Index(atom.relation, (*keys, *others), len(keys))

    def _matched(self, arguments: Iterable[Argument], side: str, bound: Bindings) -> tuple[str, ...]:
        """Binds the free variables, and returns the tests for the other arguments."""
        tests = []
        for n, argument in enumerate(arguments):
            if isinstance(argument, Constant) or argument in bound:
                tests.append(f"{side}{n} = {self._value(argument, bound)}")
            else:
                bound[argument] = f"{side}{n}"
        return tuple(tests)

    def _ready(self, waiting: list[Comparison], bound: Bindings) -> tuple[str, ...]:
        """Takes out the comparisons that can be made by now."""
        ready = [test for test in waiting if all(variable in bound for variable in test.variables)]
        waiting[:] = [test for test in waiting if test not in ready]
        return tuple(f" {t.operator} ".join(self._value(side, bound) for side in t.arguments) for t in ready)

    def _value(self, argument: Argument, bound: Bindings) -> str:
        return f"int({self._encode(argument.value)})" if isinstance(argument, Constant) else bound[argument]

    def _add_routes(self) -> None:
        """A rule with one atom is applied on the way to the shuffle, which saves it a round."""
        copied = {rule.head.relation for rule in self._copies}
        for rule in self._copies:
            if rule.body[0].relation in copied:
                self._add_join(rule, rule.body, ())
        for relation in (*self.heads, *(relation for relation, _ in self._anywhere)):
            self._fact(relation)
            if self.home(relation) < 0:
                self.slots[Slot(relation, 0 if self._arities[relation] else None)] = next(self._tags)
        self.starts += [step._replace(source=self.home(relation)) for relation, step in self._anywhere]
        for relation, tag in self.facts.items():
            self._route(tag, relation, (), tuple(f"c{n}" for n in range(self._arities[relation])))
        for rule in self._copies:
            bound: Bindings = {}
            tests = self._matched(rule.body[0].arguments, "c", bound) + self._ready(list(rule.comparisons), bound)
            outputs = tuple(self._value(argument, bound) for argument in rule.head.arguments)
            self._route(self.facts[rule.body[0].relation], rule.head.relation, tests, outputs)

    def _route(self, source: int, relation: str, tests: tuple[str, ...], outputs: tuple[str, ...]) -> None:
        for (name, column), tag in self.slots.items():
            if name == relation:
                self.routes.append(Step(source, tag, tests, outputs, ("0" if column is None else outputs[column],)))


def _key(atom: Atom, bound: Bindings, preferred: Sequence[Variable]) -> Variable | None:
    return next((v for v in (*preferred, *atom.variables) if v in bound and v in atom.arguments), None)


def _variables(*parts: Atom | Comparison) -> list[Variable]:
    return [variable for part in parts for variable in part.variables]
