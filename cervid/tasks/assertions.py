"""The property assertions and equalities that follow, between named individuals and literals."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cervid.compiler.compilation import Question
from cervid.compiler.shapes import is_kind
from cervid.owl.vocabulary import OWL, TOPS, Kind
from cervid.owl.writers.statements import statement_columns
from cervid.owl.writers.triples import Style, TextColumn
from cervid.tasks.saturation import Saturation, mask_of


def assertion_columns(saturation: Saturation, roles: Sequence[int] | None, style: Style) -> dict[str, TextColumn]:
    """With no roles given: all but the top properties, which relate everything, and then owl:sameAs too."""
    compilation = saturation.compilation
    terms, is_named = compilation.ontology.terms, mask_of(compilation.individuals)
    saturation.require("aims", 3)
    asked = roles
    if asked is None:
        kinds = (Kind.ObjectProperty, Kind.DataProperty)
        asked = [
            r for kind in kinds for r in compilation.ontology.entities(kind).tolist() if terms.text(r) != TOPS[kind]
        ]
    with saturation.asking(Question(roles=asked)) as answered:
        rows = answered.terms(answered.database.numbers("aims", {0: is_named, 1: mask_of(answered.numbers([*asked]))}))
    rows = rows[~is_kind(terms, rows[:, 2], Kind.AnonymousIndividual)]
    if roles is None:
        same = saturation.terms(saturation.subsumptions(is_named, is_named))
        rows = np.concatenate(
            [rows, np.insert(same[same[:, 0] != same[:, 1]], 1, terms.leaf(Kind.IRI, OWL + "sameAs"), 1)]
        )
    return statement_columns(terms, rows, style)
