"""The property assertions and equalities that follow, between named individuals and literals."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cervid._arrays import Ids, as_ids, distinct
from cervid.compiler.compilation import Question
from cervid.compiler.shapes import is_kind
from cervid.owl.rendering import functional_text
from cervid.owl.vocabulary import OWL, TOPS, Kind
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

    used = distinct(rows.ravel())
    texts = [
        functional_text(terms, term) if terms.kind(term) is Kind.Literal else terms.text(term) for term in used.tolist()
    ]
    order = sorted(range(len(texts)), key=texts.__getitem__)
    ranks: Ids = as_ids(np.argsort(order)).take(np.searchsorted(used, rows))
    subjects, predicates, targets = map(as_ids, ranks[np.lexsort(ranks.T[::-1])].T)
    texts = [texts[position] for position in order]
    shown = list(map(style.names.curie, texts)) if style.curies else texts
    columns = {"subject": TextColumn(shown, subjects), "predicate": TextColumn(shown, predicates)}
    columns["object"] = TextColumn(shown, targets)
    labels = [style.label(text) or "" for text in texts]
    return columns | {
        f"{name}_label": TextColumn(labels, column.codes) for name, column in columns.items() if style.labels
    }
