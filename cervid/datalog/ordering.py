"""Chooses the order in which a rule's atoms are joined."""

from __future__ import annotations

from collections.abc import Sequence

from cervid.datalog.syntax import Atom, Variable


def join_order(body: Sequence[Atom], first: int) -> tuple[int, ...]:
    """Positions in `body`, starting at `first`: filters next, then connected atoms, ties as written."""
    order = [first]
    bound = set(body[first].variables)

    def preference(position: int) -> tuple[bool, bool, int, int]:
        atom = body[position]
        free = [variable for variable in atom.variables if variable not in bound and not variable.is_wildcard]
        known = sum(variable in bound for variable in atom.variables)
        return bool(free), not known, -known, position

    while len(order) < len(body):
        order.append(min((position for position in range(len(body)) if position not in order), key=preference))
        bound.update(body[order[-1]].variables)
    return tuple(order)


def shared_variables(atoms: Sequence[Atom]) -> list[Variable]:
    """The variables that all the atoms have, in the first one's order."""
    return [variable for variable in atoms[0].variables if all(variable in atom.arguments for atom in atoms)]
