"""Translates axioms into facts, a column of one kind at a time."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cervid._arrays import Ids
from cervid.compiler.batch import Batch, Use
from cervid.owl.vocabulary import Kind


def _subclass(batch: Batch, axioms: Ids) -> None:
    batch.inclusion(axioms, batch.terms.argument(axioms, 0), batch.terms.argument(axioms, 1))


def _with_first(batch: Batch, axioms: Ids) -> tuple[Ids, Ids, Ids]:
    """Columns of the axiom, its first argument, and each of its other arguments."""
    owners, members = batch.terms.arguments(axioms)
    firsts = batch.terms.argument(owners, 0)
    is_other = members != firsts
    return owners[is_other], firsts[is_other], members[is_other]


def _equivalent_classes(batch: Batch, axioms: Ids) -> None:
    owners, firsts, others = _with_first(batch, axioms)
    batch.inclusion(owners, firsts, others)
    batch.inclusion(owners, others, firsts)


def _disjoint_classes(batch: Batch, axioms: Ids) -> None:
    terms = batch.terms
    is_pair = terms.widths(axioms) == 2
    # As conjunctions, a class's many pairwise axioms are matched by walking the smaller side.
    pairs = axioms[is_pair]
    both = terms.make_each(Kind.ObjectIntersectionOf, terms.argument(pairs, 0), terms.argument(pairs, 1))
    batch.inclusion(pairs, both, batch.nothing)
    groups, members = terms.arguments(axioms[~is_pair])
    batch.fact(groups, "disjoint", groups, members)
    batch.mention(groups, Use.LEFT, members)
    repeats = np.flatnonzero((groups[1:] == groups[:-1]) & (members[1:] == members[:-1]))
    batch.inclusion(groups[repeats], members[repeats], batch.nothing)


def _subproperty(batch: Batch, axioms: Ids) -> None:
    batch.role_inclusion(axioms, batch.terms.argument(axioms, 0), batch.terms.argument(axioms, 1))


def _equivalent_properties(batch: Batch, axioms: Ids) -> None:
    owners, firsts, others = _with_first(batch, axioms)
    batch.role_inclusion(owners, firsts, others)
    batch.role_inclusion(owners, others, firsts)


def _transitive(batch: Batch, axioms: Ids) -> None:
    roles = batch.terms.argument(axioms, 0)
    batch.role_inclusion(axioms, batch.terms.make_each(Kind.ObjectPropertyChain, roles, roles), roles)


def _reflexive(batch: Batch, axioms: Ids) -> None:
    roles = batch.terms.argument(axioms, 0)
    batch.fact(axioms, "told_reflexive", roles)
    batch.mention(axioms, Use.ROLE, roles)


def _domain(batch: Batch, axioms: Ids) -> None:
    subjects = batch.terms.make_each(Kind.ObjectSomeValuesFrom, batch.terms.argument(axioms, 0), batch.thing)
    batch.inclusion(axioms, subjects, batch.terms.argument(axioms, 1))


AXIOMS: dict[Kind, Callable[[Batch, Ids], None]] = {
    Kind.SubClassOf: _subclass,
    Kind.EquivalentClasses: _equivalent_classes,
    Kind.DisjointClasses: _disjoint_classes,
    Kind.SubObjectPropertyOf: _subproperty,
    Kind.EquivalentObjectProperties: _equivalent_properties,
    Kind.TransitiveObjectProperty: _transitive,
    Kind.ReflexiveObjectProperty: _reflexive,
    Kind.ObjectPropertyDomain: _domain,
}
