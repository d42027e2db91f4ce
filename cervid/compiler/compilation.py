"""An ontology as an engine takes it: facts over small numbers, and the terms behind those numbers."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from cervid._arrays import Ids, Mask, as_ids, concatenate, distinct
from cervid.compiler.batch import Use
from cervid.compiler.normal_form import NormalForm
from cervid.compiler.numbering import Numbering
from cervid.compiler.provenance import Provenance
from cervid.owl.ontology import TermOntology
from cervid.owl.vocabulary import Kind


class Question(NamedTuple):
    """Terms to reason about beyond those of the ontology."""

    goals: Sequence[int] = ()  # class expressions or individuals whose subsumers are wanted
    subsumers: Sequence[int] = ()  # class expressions that are to show up among subsumers
    roles: Sequence[int] = ()  # properties whose entailed assertions are wanted
    axioms: Sequence[int] = ()  # supposed to hold; no equivalences of classes, and no object property axioms


class Extension(NamedTuple):
    facts: dict[str, Ids]
    flaws: dict[int, str]  # the terms of the question that are not fully translated, each with one reason


class Compilation:
    def __init__(self, ontology: TermOntology, unread: Collection[str] = ()) -> None:
        self.ontology = ontology
        self.normal_form = NormalForm(ontology.terms, unread)
        built_in = as_ids([ontology.thing, ontology.nothing])
        classes = distinct(concatenate([built_in, ontology.entities(Kind.Class)]))
        individuals = ontology.entities(Kind.NamedIndividual)
        batch = self.normal_form.translate(ontology.logical_axioms)
        batch.mention(individuals, Use.INDIVIDUAL, individuals)
        self.normal_form.complete(batch)
        batch.fact(built_in[:1], "top", ontology.thing)
        batch.fact(built_in[1:], "bottom", ontology.nothing)
        batch.fact(classes, "class", classes)
        batch.fact(classes, "goal", classes)

        self.unsupported = self.normal_form.flaws(Use.AXIOM, ontology.logical_axioms)
        self.numbering = Numbering(ontology.terms, concatenate([classes, individuals]))
        self.facts = self.numbering.facts(batch)
        self.provenance = Provenance(batch)
        # The numbers of the named classes, with ⊤ and ⊥, and of the named individuals.
        self.classes, self.individuals = np.split(
            np.arange(len(classes) + len(individuals), dtype=np.int32), [len(classes)]
        )
        self.top, self.bottom = self.numbering.numbers(built_in).tolist()

    def are_classes(self, terms: Ids) -> Mask:
        """Whether each is a named class of the ontology."""
        numbers = self.numbering.numbers(terms)
        found: Mask = self.classes.take(self.classes.searchsorted(numbers), mode="clip") == numbers
        return found

    @contextmanager
    def extended(self, question: Question) -> Iterator[Extension]:
        """The facts to add for the question, while it is open."""
        goals, subsumers, roles, axioms = (distinct(as_ids(column)) for column in question)
        batch = self.normal_form.translate(axioms)
        batch.describe(goals, "goal", (Use.RIGHT, goals))
        batch.mention(subsumers, Use.LEFT, subsumers)
        batch.describe(roles, "asked", (Use.ROLE, roles))
        self.normal_form.complete(batch)
        try:
            uses = ((Use.RIGHT, goals), (Use.LEFT, subsumers), (Use.AXIOM, axioms))
            flaws = {term: why for use, terms in uses for term, why in self.normal_form.flaws(use, terms).items()}
            yield Extension(self.numbering.facts(batch), flaws)
        finally:
            self.normal_form.forget(batch)
