"""An ontology as an engine takes it: facts over small numbers, and the terms behind those numbers."""

from __future__ import annotations

import numpy as np

from cervid._arrays import Ids, as_ids, concatenate, distinct
from cervid.compiler.normal_form import normalise, unsupported_axioms
from cervid.owl.ontology import TermOntology
from cervid.owl.vocabulary import Kind


class Compilation:
    """Numbers are dense, classes first: the table also holds axioms and annotations, and engines index by number."""

    def __init__(self, ontology: TermOntology) -> None:
        self.ontology = ontology
        batch = normalise(ontology)
        self.unsupported = unsupported_axioms(batch)
        built_in = as_ids([ontology.thing, ontology.nothing])
        classes = distinct(concatenate([built_in, ontology.entities(Kind.Class)]))
        batch.fact(built_in[:1], "top", ontology.thing)
        batch.fact(built_in[1:], "bottom", ontology.nothing)
        batch.fact(classes, "class", classes)
        batch.fact(classes, "goal", classes)

        is_other = np.zeros(len(ontology.terms), bool)
        for blocks in batch.facts.values():
            for column in (column for block in blocks for column in block.columns):
                is_other[column] = True
        is_other[classes] = False
        self.term_of: Ids = concatenate([classes, as_ids(np.flatnonzero(is_other))])
        self.number_of: Ids = np.full(len(is_other), -1, np.int32)
        self.number_of[self.term_of] = np.arange(len(self.term_of), dtype=np.int32)
        self.classes: Ids = np.arange(len(classes), dtype=np.int32)
        self.top, self.bottom = self.number_of[built_in].tolist()
        self.facts: dict[str, Ids] = {
            relation: self.number_of.take(np.concatenate([np.stack(block.columns, axis=1) for block in blocks]))
            for relation, blocks in batch.facts.items()
        }
