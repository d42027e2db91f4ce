"""Static checks: declarations, arity, safety, types and stratification."""

from __future__ import annotations

from cervid.datalog.strata import stratify
from cervid.datalog.syntax import NUMBER, SYMBOL, Argument, Atom, Constant, Location, Program, Rule, Variable


def check(program: Program) -> None:
    types = _TypeLattice(program)
    for relation in program.relations.values():
        names = [column.name for column in relation.columns]
        for column in relation.columns:
            types.require(column.type, column.at)
            if names.count(column.name) > 1:
                raise column.at.error(f"{relation.name} has two columns named {column.name}")
    for rule in program.rules:
        for atom in (rule.head, *rule.body, *rule.negated):
            _check_arity(program, atom)
        _check_safety(rule)
        _check_types(program, types, rule)
    stratify(program)


def _check_arity(program: Program, atom: Atom) -> None:
    if atom.relation not in program.relations:
        from difflib import get_close_matches

        guess = get_close_matches(atom.relation, program.relations, 1)
        hint = f"; did you mean {guess[0]}?" if guess else ""
        raise atom.at.error(f"relation {atom.relation} is not declared{hint}")
    arity = program.relations[atom.relation].arity
    if len(atom.arguments) != arity:
        raise atom.at.error(f"{atom.relation} has arity {arity}, but is used here with {len(atom.arguments)}")


def _check_safety(rule: Rule) -> None:
    bound = {variable for atom in rule.body for variable in atom.variables}
    equalities = [test for test in rule.comparisons if test.operator == "="]
    for _ in equalities:
        for test in equalities:
            if any(isinstance(side, Constant) or side in bound for side in test.arguments):
                bound.update(test.variables)
    compared = [variable for test in rule.comparisons for variable in test.variables]
    negated = [variable for atom in rule.negated for variable in atom.variables if not variable.is_wildcard]
    for variable in (*rule.head.variables, *compared, *negated):
        if variable.is_wildcard:
            raise variable.at.error("_ can stand only in a body atom")
        if variable not in bound:
            raise variable.at.error(f"variable {variable} is unsafe: no positive body atom binds it")


class _TypeLattice:
    """Each type as the set of declared types that lie within it, so that sets do the comparing."""

    def __init__(self, program: Program) -> None:
        self._program = program
        for declared in program.types.values():
            self._check_definition(declared.name, ())
        self.members = {name: {name} for name in (NUMBER, SYMBOL)}
        self.members |= {t.name: {t.name} if t.is_subtype else set() for t in program.types.values()}
        for _ in program.types:
            for declared in program.types.values():
                self._exchange_members(declared.name)

    def require(self, name: str, at: Location) -> None:
        if name in ("float", "unsigned"):
            raise at.error(f"not part of Cervid's rule language: the type {name}")
        if name not in self._program.types and name not in (NUMBER, SYMBOL):
            raise at.error(f"type {name} is not declared")

    def _exchange_members(self, name: str) -> None:
        declared = self._program.types[name]
        if len(declared.parts) == 1:
            self.members[declared.parts[0]] |= self.members[name]
        if not declared.is_subtype:
            self.members[name].update(*(self.members[part] for part in declared.parts))

    def _check_definition(self, name: str, within: tuple[str, ...]) -> None:
        declared = self._program.types[name]
        if name in within:
            raise declared.at.error(f"type {name} is defined in terms of itself")
        for part in declared.parts:
            self.require(part, declared.at)
            if part in self._program.types:
                self._check_definition(part, (*within, name))
                if declared.is_subtype and len(self._program.types[part].parts) > 1:
                    raise declared.at.error(f"type {name} cannot be a subtype of the union {part}")
        if len({self._program.primitive(part) for part in declared.parts}) > 1:
            raise declared.at.error(f"type {name} mixes numbers and symbols")


def _check_types(program: Program, lattice: _TypeLattice, rule: Rule) -> None:
    possible: dict[Argument, set[str]] = {}
    described: dict[Argument, str] = {}

    def typed(atom: Atom) -> list[tuple[Argument, str]]:
        columns = program.relations[atom.relation].columns
        return [(argument, column.type) for argument, column in zip(atom.arguments, columns, strict=True)]

    def primitive(argument: Argument) -> str | None:
        if isinstance(argument, Constant):
            return NUMBER if isinstance(argument.value, int) else SYMBOL
        return program.primitive(described[argument]) if argument in described else None

    def mismatch(argument: Argument, atom: Atom, wanted: str) -> Exception:
        found = described.get(argument) or primitive(argument)
        return argument.at.error(f"{argument} has type {found}, but {atom.relation} takes {wanted} here")

    for atom in rule.body:
        for argument, wanted in typed(atom):
            if isinstance(argument, Variable):
                possible[argument] = possible.get(argument, lattice.members[wanted]) & lattice.members[wanted]
                if not possible[argument]:
                    raise mismatch(argument, atom, wanted)
                described.setdefault(argument, wanted)
    equalities = [test.arguments for test in rule.comparisons if test.operator == "="]
    for _ in equalities:
        for known, unknown in (*equalities, *(sides[::-1] for sides in equalities)):
            if primitive(unknown) is None and (found := described.get(known) or primitive(known)):
                described[unknown] = found
                if known in possible:
                    possible[unknown] = possible[known]
    for atom in (rule.head, *rule.body, *rule.negated):
        for argument, wanted in typed(atom):
            too_wide = atom is rule.head and not possible.get(argument, set()) <= lattice.members[wanted]
            if too_wide or primitive(argument) not in (None, program.primitive(wanted)):
                raise mismatch(argument, atom, wanted)
    for test in rule.comparisons:
        left, right = map(primitive, test.arguments)
        if left != right:
            raise test.at.error(f"cannot compare a {left} with a {right}")
        if left == SYMBOL and test.operator not in ("=", "!="):
            raise test.at.error("symbols can be compared only with = and !=")
