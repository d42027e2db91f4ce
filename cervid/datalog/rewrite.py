"""Rewrites a checked program into the small form that the planner and the engines rely on."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from cervid.datalog.ordering import join_order, shared_variables
from cervid.datalog.strata import stratify
from cervid.datalog.syntax import NUMBER, Atom, Column, Constant, Program, Relation, Rule, Variable


def simplify(program: Program) -> Program:
    """An equivalent program, with helper relations after the declared ones, in which

    - no equality has a variable, and no body has the same atom twice,
    - no relation is both an input and the head of a rule (see `input_names`),
    - the recursive atoms of a rule share a variable, unless they form a cross product.
    """
    relations = dict(program.relations)
    rules = [_without_repeats(_without_equalities(rule)) for rule in program.rules]
    for name, holder in input_names(program).items():
        if holder != name:
            relations[holder] = Relation(holder, relations[name].columns, is_input=True)
            relations[name] = replace(relations[name], is_input=False)
            row = tuple(Variable(f"x{i}") for i in range(relations[name].arity))
            rules.append(Rule(f"{name} (input)", Atom(name, row), (Atom(holder, row),)))
    strata = stratify(Program(program.types, relations, tuple(rules)))
    stratum_of = {name: stratum for stratum in strata for name in stratum}
    split = [part for rule in rules for part in _split(rule, stratum_of[rule.head.relation], relations)]
    return Program(program.types, relations, tuple(split))


def input_names(program: Program) -> dict[str, str]:
    """For each input relation, the relation of the simplified program that takes its facts."""
    heads = {rule.head.relation for rule in program.rules}
    return {
        name: _unused(f"{name}_input", program.relations) if name in heads or relation.choice_domains else name
        for name, relation in program.relations.items()
        if relation.is_input
    }


def _unused(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_"
    return name


def _without_equalities(rule: Rule) -> Rule:
    while test := next((t for t in rule.comparisons if t.operator == "=" and t.variables), None):
        variable, value = test.arguments[::-1] if isinstance(test.arguments[0], Constant) else test.arguments
        rule = replace(rule, comparisons=tuple(t for t in rule.comparisons if t is not test))
        rule = rule.substitute({variable: value})
    return rule


def _without_repeats(rule: Rule) -> Rule:
    body = tuple({str(atom): atom for atom in rule.body}.values())
    return rule if len(body) == len(rule.body) else replace(rule, body=body, hints=())


def _split(rule: Rule, stratum: Collection[str], relations: dict[str, Relation]) -> list[Rule]:
    """Folds leading atoms into helper relations, declared in `relations`, until the rest share a variable."""
    recursive = [position for position, atom in enumerate(rule.body) if atom.relation in stratum]

    def has_key(atoms: list[Atom]) -> bool:
        within = [atom for atom in atoms if atom.relation in stratum]
        return len(within) < 2 or bool(shared_variables(within))

    if has_key(list(rule.body)):
        return [rule]
    for first in recursive:
        atoms = [rule.body[position] for position in join_order(rule.body, first)]
        cut = next(count for count in range(1, len(atoms)) if not has_key(atoms[: count + 1]))
        if cut > 1:
            break
    else:
        return [rule]
    rest = replace(rule, body=tuple(atoms[cut:]), hints=())
    needed = set(rest.arguments())
    kept = tuple(dict.fromkeys(v for atom in atoms[:cut] for v in atom.variables if v in needed))
    helper = Atom(_unused(f"{rule.head.relation}_part{len(relations)}", relations), kept)
    relations[helper.relation] = Relation(helper.relation, tuple(Column(f"x{i}", NUMBER) for i in range(len(kept))))
    rest = replace(rest, body=(helper, *rest.body))
    return [Rule(rule.name, helper, tuple(atoms[:cut])), *_split(rest, {*stratum, helper.relation}, relations)]
