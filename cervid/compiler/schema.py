"""The contract between the compiler and a rule set."""

from __future__ import annotations

from cervid.datalog.syntax import NUMBER, Program
from cervid.errors import InputError

# The relations of rules/input.dl, by arity.
INPUTS = {
    "top": 1,
    "bottom": 1,
    "class": 1,
    "goal": 1,
    "told": 2,
    "definition": 2,
    "disjoint": 2,
    "right_conjunct": 2,
    "left_conjunction": 3,
    "right_existential": 3,
    "left_existential": 3,
    "role": 1,
    "chain": 3,
    "told_subrole": 2,
    "told_reflexive": 1,
}
_TERM_TYPES = ("Concept", "Role", "Group", "Term")


def check_inputs(program: Program) -> None:
    """Refuses a rule set that waits for facts which the compiler will never give."""
    for name, relation in program.relations.items():
        if not relation.is_input:
            continue
        if name not in INPUTS:
            raise relation.at.error(f"the compiler has no input relation {name}; it has {', '.join(INPUTS)}")
        if [program.primitive(column.type) for column in relation.columns] != [NUMBER] * INPUTS[name]:
            raise relation.at.error(f"the input relation {name} has {INPUTS[name]} columns of numbers")


def require_output(program: Program, name: str, arity: int, rules: str) -> None:
    if name not in program.relations:
        raise InputError(f"this task reads the relation {name}, which the rule set does not declare", rules)
    relation = program.relations[name]
    if [program.primitive(column.type) for column in relation.columns] != [NUMBER] * arity:
        raise relation.at.error(f"the relation {name} must have {arity} columns of numbers")


def holds_terms(program: Program, type_name: str) -> bool:
    """Whether a column of this type has the numbers of terms, as opposed to plain numbers or symbols."""
    if type_name in _TERM_TYPES:
        return program.primitive(type_name) == NUMBER
    return type_name in program.types and all(holds_terms(program, part) for part in program.types[type_name].parts)
