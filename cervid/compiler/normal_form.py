"""Turns axioms into facts about terms: first the axioms, then their parts, level by level."""

from __future__ import annotations

import numpy as np

from cervid._arrays import Ids, Mask, concatenate, distinct, grown
from cervid.compiler.axioms import AXIOMS
from cervid.compiler.batch import Batch, Use
from cervid.compiler.definitions import take_definitions
from cervid.compiler.expressions import EXPRESSIONS
from cervid.owl.ontology import TermOntology
from cervid.owl.vocabulary import Kind


def normalise(ontology: TermOntology) -> Batch:
    batch = Batch(ontology.terms, ontology.thing, ontology.nothing)
    for kind, axioms in ontology.terms.by_kind(ontology.logical_axioms):
        if kind is Kind.EquivalentClasses:
            AXIOMS[kind](batch, take_definitions(batch, axioms))
        elif kind in AXIOMS:
            AXIOMS[kind](batch, axioms)
        else:
            batch.give_up(axioms, kind.name)
    _describe_mentioned(batch)
    return batch


def _describe_mentioned(batch: Batch) -> None:
    described: dict[Use, Mask] = {use: np.zeros(0, bool) for use in Use}
    done = 0
    while level := batch.mentions[done:]:
        done += len(level)
        for use in dict.fromkeys(mention.use for mention in level):
            described[use] = grown(described[use], len(batch.terms))
            mentioned = concatenate([mention.terms for mention in level if mention.use is use])
            fresh = distinct(mentioned.compress(~described[use].take(mentioned)))
            described[use][fresh] = True
            _describe(batch, use, fresh)


def _describe(batch: Batch, use: Use, expressions: Ids) -> None:
    batch.current = use
    for kind, group in batch.terms.by_kind(expressions):
        if translate := EXPRESSIONS.get((use, kind)):
            translate(batch, group)
        else:
            batch.give_up(group, kind.name)


def unsupported_axioms(batch: Batch) -> dict[int, str]:
    """The axioms that were not fully translated, each with one reason."""
    if not batch.unsupported:
        return {}
    reasons = ["", *dict.fromkeys(reason for _, _, reason in batch.unsupported)]
    codes = {use: np.zeros(len(batch.terms), np.uint8) for use in Use}
    for use, terms, reason in batch.unsupported:
        codes[use][terms] = reasons.index(reason)
    changed = True
    while changed:
        changed = False
        for owner_use, owners, use, terms in reversed(batch.mentions):
            inherits = np.flatnonzero((codes[use].take(terms) > 0) & (codes[owner_use].take(owners) == 0))
            codes[owner_use][owners[inherits]] = codes[use][terms[inherits]]
            changed |= len(inherits) > 0
    return {axiom: reasons[codes[Use.AXIOM][axiom]] for axiom in np.flatnonzero(codes[Use.AXIOM]).tolist()}
