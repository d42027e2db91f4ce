"""Builds the taxonomies of classes and of properties, and the individuals' types, from a saturation."""

from __future__ import annotations

import numpy as np

from cervid._arrays import Ids, as_ids, concatenate, distinct
from cervid.compiler.compilation import Question
from cervid.owl.vocabulary import BOTTOMS, TOPS, Kind
from cervid.runtime.interface import Rows
from cervid.tasks.completeness import Completeness
from cervid.tasks.fresh import Fresh
from cervid.tasks.order import reduction
from cervid.tasks.realization import Realization
from cervid.tasks.saturation import Saturation, mask_of
from cervid.tasks.taxonomy import Taxonomy


def positions_in(members: Ids, numbers: Rows) -> Rows:
    """For each number, its position among the members, or -1."""
    positions = np.full(max(np.max(members, initial=0), np.max(numbers, initial=0)) + 1, -1, np.int32)
    positions[members] = np.arange(len(members), dtype=np.int32)
    found: Rows = positions.take(numbers)
    return found


def _among(members: Ids, rows: Rows) -> Rows:
    """The rows between members, by position."""
    return rows if np.array_equal(members, np.arange(len(members))) else positions_in(members, rows)


def classify(saturation: Saturation, completeness: Completeness) -> Taxonomy:
    compilation = saturation.compilation
    classes, terms = compilation.classes, compilation.ontology.terms
    rows = _among(classes, saturation.subsumptions(mask_of(classes), mask_of(classes)))
    order = reduction(
        rows, len(classes), *positions_in(classes, as_ids([compilation.top, compilation.bottom])).tolist()
    )
    class_terms = saturation.terms(classes)
    return Taxonomy(order, lambda: terms.texts(class_terms), completeness)


def realize(saturation: Saturation, taxonomy: Taxonomy) -> Realization:
    """An individual is reduced like a class that nothing is below: its direct parents are its direct types."""
    compilation = saturation.compilation
    classes, individuals = compilation.classes, compilation.individuals
    both = concatenate([classes, individuals])
    rows = _among(both, saturation.subsumptions(mask_of(both), mask_of(classes)))
    edges = reduction(rows, len(both), taxonomy._top, taxonomy._bottom).edges
    types = edges[edges[:, 0] >= len(classes)] - as_ids([len(classes), 0])
    same = positions_in(individuals, saturation.subsumptions(mask_of(individuals), mask_of(individuals)))
    individual_terms = saturation.terms(individuals)
    return Realization(taxonomy, types, same, lambda: compilation.ontology.terms.texts(individual_terms))


def classify_properties(saturation: Saturation, kind: Kind, completeness: Completeness) -> Taxonomy:
    """R ⊑ S holds just if ∃R.F ⊑ ∃S.F does, for a class or a value F of which nothing is known."""
    ontology = saturation.compilation.ontology
    terms, fresh = ontology.terms, Fresh(ontology.terms)
    top, bottom = terms.leaf(kind, TOPS[kind]), terms.leaf(kind, BOTTOMS[kind])
    others = np.setdiff1d(ontology.entities(kind), [top, bottom])
    roles = as_ids([top, bottom, *others])
    # The top property is asked about only if it has to be, since it makes every goal a suspect.
    has_top = kind is Kind.ObjectProperty and top in ontology.entities(kind)
    asked = as_ids(np.flatnonzero((roles != bottom) & (has_top | (roles != top))))
    probes = fresh.probes(kind, roles[asked])
    with saturation.asking(Question(probes.tolist(), probes.tolist())) as answered:
        numbers = answered.numbers(probes)
        rows = answered.above(distinct(numbers))
    rows = positions_in(as_ids([*numbers, saturation.compilation.bottom]), rows)
    rows = as_ids([*asked, 1]).take(rows[(rows >= 0).all(axis=1)])
    return Taxonomy(reduction(rows, len(roles), 0, 1), lambda: terms.texts(roles), completeness, kind)
