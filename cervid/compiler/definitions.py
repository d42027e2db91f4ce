"""Picks the equivalences that count as definitions: A ≡ D for a complex D, at most one per name."""

from __future__ import annotations

import numpy as np

from cervid._arrays import Ids
from cervid.compiler.batch import Batch, Use
from cervid.owl.vocabulary import Kind


def take_definitions(batch: Batch, equivalences: Ids) -> Ids:
    """Translates the definitions among these EquivalentClasses axioms, and returns the others."""
    terms = batch.terms
    first, second = terms.argument(equivalences, 0), terms.argument(equivalences, 1)
    first_is_name = terms.kinds.take(first) == int(Kind.Class)
    second_is_name = terms.kinds.take(second) == int(Kind.Class)
    names, meanings = np.where(first_is_name, first, second), np.where(first_is_name, second, first)
    could_define = (terms.widths(equivalences) == 2) & (first_is_name != second_is_name)
    candidates = np.flatnonzero(could_define & (names != batch.thing) & (names != batch.nothing))
    chosen = candidates[np.unique(names[candidates], return_index=True)[1]]
    axioms = equivalences[chosen]
    batch.fact(axioms, "definition", names[chosen], meanings[chosen])
    for use in (Use.LEFT, Use.RIGHT):
        batch.mention(axioms, use, meanings[chosen])
    return np.delete(equivalences, chosen)
