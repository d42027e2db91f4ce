"""Translates class and property expressions into facts, a column of one kind at a time."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cervid._arrays import Ids, ranges
from cervid.compiler.batch import Batch, Use
from cervid.owl.terms import TermTable
from cervid.owl.vocabulary import OWL, Kind

_WIDEST_PEELED = 8


def _slices(terms: TermTable, kind: Kind, wholes: Ids, starts: Ids, widths: Ids) -> Ids:
    """For each whole, a term of `kind` over a run of its arguments; or the argument, if the run has one."""
    parts = terms.argument(wholes, starts)
    long = np.flatnonzero(widths > 1)
    if len(long):
        positions = ranges(starts[long], widths[long]).astype(np.int32)
        parts[long] = terms.make_ragged(
            kind, terms.argument(wholes[long].repeat(widths[long]), positions), widths[long]
        )
    return parts


def _name(batch: Batch, names: Ids) -> None:
    """A name has no structure to describe."""


def _right_conjunction(batch: Batch, conjunctions: Ids) -> None:
    owners, parts = batch.terms.arguments(conjunctions)
    batch.fact(owners, "right_conjunct", owners, parts)
    batch.mention(owners, Use.RIGHT, parts)


def _left_conjunction(batch: Batch, conjunctions: Ids) -> None:
    widths = batch.terms.widths(conjunctions)
    # Peeling off the last conjunct keeps the first, mostly a selective name, in every part.
    # Wide conjunctions are halved instead, or their parts would take quadratic space.
    cuts = np.where(widths <= _WIDEST_PEELED, widths - 1, widths // 2)
    fronts = _slices(batch.terms, Kind.ObjectIntersectionOf, conjunctions, np.zeros_like(cuts), cuts)
    backs = _slices(batch.terms, Kind.ObjectIntersectionOf, conjunctions, cuts, widths - cuts)
    batch.fact(conjunctions, "left_conjunction", conjunctions, fronts, backs)
    batch.mention(conjunctions, Use.LEFT, fronts, backs)


def _existential(batch: Batch, existentials: Ids) -> None:
    roles, fillers = batch.terms.argument(existentials, 0), batch.terms.argument(existentials, 1)
    relation = "left_existential" if batch.current is Use.LEFT else "right_existential"
    batch.fact(existentials, relation, existentials, roles, fillers)
    batch.mention(existentials, Use.ROLE, roles)
    batch.mention(existentials, batch.current, fillers)


def _property(batch: Batch, roles: Ids) -> None:
    batch.fact(roles, "role", roles)
    for name in ("topObjectProperty", "bottomObjectProperty"):
        batch.give_up(roles[roles == batch.terms.find(Kind.ObjectProperty, OWL + name)], f"owl:{name}")


def _inverse(batch: Batch, roles: Ids) -> None:
    batch.fact(roles, "role", roles)
    batch.give_up(roles, Kind.ObjectInverseOf.name)


def _chain(batch: Batch, chains: Ids) -> None:
    firsts, widths = batch.terms.argument(chains, 0), batch.terms.widths(chains)
    rests = _slices(batch.terms, Kind.ObjectPropertyChain, chains, np.ones_like(widths), widths - 1)
    batch.fact(chains, "role", chains)
    batch.fact(chains, "chain", chains, firsts, rests)
    batch.mention(chains, Use.ROLE, firsts, rests)


EXPRESSIONS: dict[tuple[Use, Kind], Callable[[Batch, Ids], None]] = {
    (Use.LEFT, Kind.Class): _name,
    (Use.RIGHT, Kind.Class): _name,
    (Use.LEFT, Kind.ObjectIntersectionOf): _left_conjunction,
    (Use.RIGHT, Kind.ObjectIntersectionOf): _right_conjunction,
    (Use.LEFT, Kind.ObjectSomeValuesFrom): _existential,
    (Use.RIGHT, Kind.ObjectSomeValuesFrom): _existential,
    (Use.ROLE, Kind.ObjectProperty): _property,
    (Use.ROLE, Kind.ObjectInverseOf): _inverse,
    (Use.ROLE, Kind.ObjectPropertyChain): _chain,
}
