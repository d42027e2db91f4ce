"""Decides where facts are stored, and in which order each join binds its variables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from cervid.datalog.planner import Join, Plan, RulePlan
from cervid.datalog.syntax import Argument, Atom, Constant, Variable


@dataclass(frozen=True)
class Index:
    """A relation as tries under the values of column `key`, or with None as a single trie."""

    relation: str
    key: int | None
    columns: tuple[int, ...]

    @property
    def order(self) -> tuple[int, ...]:
        return self.columns if self.key is None else (self.key, *self.columns)

    @property
    def name(self) -> str:
        by = "whole" if self.key is None else f"by{self.key}"
        return "_".join((self.relation, by, *map(str, self.columns)))


@dataclass(frozen=True)
class Place:
    """A relation's facts as sent to the owner of one of their columns, who stores them and fires their rules."""

    relation: str
    key: int | None

    @property
    def name(self) -> str:
        return f"{self.relation}_at{'' if self.key is None else self.key}"


@dataclass
class Firing:
    """A join, laid out. With a delta it is a trigger; without, a seed."""

    rule: RulePlan
    join: Join
    # The variable whose value names the partition at hand.
    key: Variable | None = None
    place: Place | None = None
    seed_index: Index | None = None
    indexes: dict[int, Index] = field(default_factory=dict)
    negated_indexes: list[Index] = field(default_factory=list)
    variable_order: list[Variable] = field(default_factory=list)


class Layout:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.indexes: list[Index] = []
        self.choice_indexes: dict[str, list[Index]] = {}
        # Indexes that their place keeps up to date, as opposed to those filled when the relation is finished.
        self.maintained: set[Index] = set()
        self.homes: dict[str, Place] = {}
        rules = [rule for stratum in plan.strata for rule in stratum.rules]
        for stratum in plan.strata:
            for name in stratum.relations:
                self._place_choices(name)
        # Joins of several recursive atoms on a key have no choice of place, so they go first.
        by_urgency = sorted(rules, key=lambda rule: -min(len(rule.recursive), 2 if rule.keys else 1))
        self.firings = [self._lay_out(rule, join) for rule in by_urgency for join in rule.joins]
        self.firings.sort(key=lambda firing: firing.rule.number)
        derived = {name for stratum in plan.strata for name in stratum.relations}
        self.main = {name: self._main_index(name, name in derived) for name in plan.program.relations}

    def places(self, relation: str) -> list[Place]:
        """The home, where duplicates are dropped, and then the places that new facts are passed on to."""
        others = (firing.place for firing in self.firings if firing.place and firing.place.relation == relation)
        return list(dict.fromkeys((self.homes[relation], *others)))

    @property
    def all_places(self) -> list[Place]:
        return [place for name in self.homes for place in self.places(name)]

    def lookups(self, place: Place) -> tuple[int, list[Index]] | None:
        """The column by which a new fact is first looked up in finished relations, and the indexes for that."""
        found: dict[int, list[Index]] = {}
        for firing in (firing for firing in self.firings if firing.place == place and firing.join.delta is not None):
            body = firing.rule.rule.body
            delta = body[firing.join.delta or 0].arguments
            for position, index in firing.indexes.items():
                if position not in firing.rule.recursive and index.key is not None:
                    argument = body[position].arguments[index.key]
                    if argument in delta and delta.index(argument) != place.key:
                        found.setdefault(delta.index(argument), []).append(index)
        return next(((column, list(dict.fromkeys(indexes))) for column, indexes in found.items()), None)

    def _place_choices(self, name: str) -> None:
        relation = self.plan.program.relations[name]
        if not relation.choice_domains:
            return
        # Rivals must meet under one key for the first to win.
        key = min(set.intersection(*map(set, relation.choice_domains)), default=None)
        self.homes[name] = Place(name, key)
        self.choice_indexes[name] = [
            self._index(name, key, [set(domain), set(range(relation.arity))]) for domain in relation.choice_domains
        ]
        self.maintained.update(self.choice_indexes[name])

    def _main_index(self, name: str, is_derived: bool) -> Index:
        arity = self.plan.program.relations[name].arity
        keys = [index.key for index in self.indexes if index.relation == name and index.key is not None]
        key = keys[0] if keys else 0 if arity else None
        if is_derived:
            key = self.homes.setdefault(name, Place(name, key)).key
        index = self._index(name, key, [set(range(arity))])
        if is_derived:
            self.maintained.add(index)
        return index

    def _index(self, relation: str, key: int | None, groups: Sequence[set[int]]) -> Index:
        """An index whose columns come group by group, in any order within a group. Reuses one if it can."""
        rank = {column: min(n for n, group in enumerate(groups) if column in group) for column in set().union(*groups)}
        wanted = sorted((column for column in rank if column != key), key=lambda column: (rank[column], column))
        for index in self.indexes:
            if (index.relation, index.key) == (relation, key) and list(map(rank.get, index.columns)) == list(
                map(rank.get, wanted)
            ):
                return index
        self.indexes.append(Index(relation, key, tuple(wanted)))
        return self.indexes[-1]

    def _lay_out(self, rule: RulePlan, join: Join) -> Firing:
        firing = Firing(rule, join)
        body = rule.rule.body
        bound = self._start_seed(firing) if join.delta is None else self._start_trigger(firing, body[join.delta])
        others = [position for position in join.order if position != join.delta]
        for position in set(others) & set(rule.recursive):
            if index := self._existing_index(body[position], _column_of(firing.key, body[position]), bound):
                firing.indexes[position] = index
        uses = Counter(rule.rule.arguments())
        order = _VariableOrder(body, others, firing.indexes, bound, {v for v in uses if uses[v] == 1})
        firing.variable_order = order.variables
        for position in others:
            if position not in firing.indexes:
                firing.indexes[position] = self._index_for(firing, position, order)
            if position in rule.recursive:
                self.maintained.add(firing.indexes[position])
        for atom in rule.rule.negated:
            given = {n for n, argument in enumerate(atom.arguments) if not _is_wildcard(argument)}
            groups = [given, set(range(len(atom.arguments)))]
            firing.negated_indexes.append(self._index(atom.relation, self._best_key(atom, given), groups))
        return firing

    def _start_trigger(self, firing: Firing, delta: Atom) -> set[Variable]:
        by_first_column = Place(delta.relation, 0 if delta.arguments else None)
        if len(firing.rule.recursive) == 1:
            # A lone recursive atom can fire anywhere, and at home the fact needs no further message.
            firing.place = self.homes.setdefault(delta.relation, by_first_column)
            key = None if firing.place.key is None else delta.arguments[firing.place.key]
            firing.key = key if isinstance(key, Variable) else None
        elif firing.rule.keys:
            firing.key = firing.rule.keys[0]
            firing.place = Place(delta.relation, _column_of(firing.key, delta))
            self.homes.setdefault(delta.relation, firing.place)
        else:
            # One thread does such a join. As a home, it would see every fact, even while the rule is off.
            firing.place = Place(delta.relation, None)
            self.homes.setdefault(delta.relation, by_first_column)
        return set(delta.variables)

    def _start_seed(self, firing: Firing) -> set[Variable]:
        if not firing.join.order:
            return set()
        position = firing.join.order[0]
        atom = firing.rule.rule.body[position]
        if not atom.arguments or any(isinstance(argument, Constant) for argument in atom.arguments):
            return set()
        everything = set(range(len(atom.arguments)))
        key = self._best_key(atom, everything) or 0
        firing.seed_index = firing.indexes[position] = self._index(atom.relation, key, [everything])
        variable = atom.arguments[key]
        assert isinstance(variable, Variable)
        firing.key = variable
        return {variable}

    def _best_key(self, atom: Atom, candidates: set[int]) -> int | None:
        """One of these columns, if possible one by which the relation is stored already."""
        known = (index.key for index in self.indexes if index.relation == atom.relation and index.key in candidates)
        return next(known, min(candidates, default=None))

    def _existing_index(self, atom: Atom, key: int | None, bound: set[Variable]) -> Index | None:
        given = {n for n, argument in enumerate(atom.arguments) if isinstance(argument, Constant) or argument in bound}
        candidates = (index for index in self.indexes if (index.relation, index.key) == (atom.relation, key))
        return next((index for index in candidates if set(index.order[: len(given)]) == given), None)

    def _index_for(self, firing: Firing, position: int, order: _VariableOrder) -> Index:
        atom = firing.rule.rule.body[position]
        times = [order.time_of(argument) for argument in atom.arguments]
        groups = [{n for n, time in enumerate(times) if time == moment} for moment in sorted(set(times))]
        if position in firing.rule.recursive:
            key = _column_of(firing.key, atom)
        elif position in order.walked_whole or not groups or min(times) == order.NEVER:
            key = None
        else:
            variables = {n for n in groups[0] if isinstance(atom.arguments[n], Variable)}
            key = self._best_key(atom, variables or groups[0])
        return self._index(atom.relation, key, groups)


class _VariableOrder:
    """Binds first the variables that most atoms already restrict. Ties go to the planner's order of atoms."""

    NEVER = 1 << 30

    def __init__(
        self,
        body: Sequence[Atom],
        positions: Sequence[int],
        fixed: dict[int, Index],
        bound: set[Variable],
        unused: Collection[Argument],
    ) -> None:
        self._body, self._fixed, self._unused = body, fixed, unused
        self._times: dict[Argument, int] = dict.fromkeys(bound, 0)
        self.variables: list[Variable] = []
        # Atoms with nothing bound whose first variable is drawn from the relation as a whole.
        self.walked_whole: set[int] = set()
        while offers := [(position, v) for position in positions for v in self._offers(position)]:
            anchored = [v for position, v in offers if self._is_anchored(position)]
            variable = max(
                anchored or [v for _, v in offers],
                key=lambda v: (anchored.count(v), sum(v in body[position].arguments for position in positions) > 1),
            )
            loose = [position for position, v in offers if v == variable and not self._is_anchored(position)]
            # A unary relation is often tiny, and then the better side to walk.
            self.walked_whole.update(position for position in loose if len(body[position].arguments) == 1)
            if not anchored:
                self.walked_whole.add(loose[0])
            self.variables.append(variable)
            self._times[variable] = len(self.variables)

    def time_of(self, argument: Argument) -> int:
        return 0 if isinstance(argument, Constant) else self._times.get(argument, self.NEVER)

    def _is_anchored(self, position: int) -> bool:
        return position in self._fixed or any(self.time_of(a) != self.NEVER for a in self._body[position].arguments)

    def _offers(self, position: int) -> list[Variable]:
        """The variables that this atom could supply values for next."""
        atom = self._body[position]
        columns = self._fixed[position].order if position in self._fixed else range(len(atom.arguments))
        arguments = (atom.arguments[column] for column in columns)
        free = [a for a in dict.fromkeys(arguments) if isinstance(a, Variable) and a not in self._times]
        needed = [variable for variable in free if variable not in self._unused]
        if position not in self._fixed:
            return needed
        # A fixed order must pass even an unused column to reach a later one that matters.
        rest = [atom.arguments[column] for column in columns]
        after = rest[rest.index(free[0]) :] if free else []
        return (
            free[:1]
            if any(argument not in self._unused or isinstance(argument, Constant) for argument in after)
            else []
        )


def _column_of(variable: Variable | None, atom: Atom) -> int | None:
    return None if variable is None else atom.arguments.index(variable)


def _is_wildcard(argument: Argument) -> bool:
    return isinstance(argument, Variable) and argument.is_wildcard
