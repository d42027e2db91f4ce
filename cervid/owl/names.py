"""Labels and CURIEs for IRIs, and the way back."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cached_property

from cervid._arrays import NO_IDS, Ids
from cervid.owl.rendering import compact_iri
from cervid.owl.terms import NO_TERM, TermTable
from cervid.owl.vocabulary import KINDS, RDFS, Kind

OBO = "http://purl.obolibrary.org/obo/"
_OBO_IRI = re.compile(re.escape(OBO) + r"([A-Za-z][A-Za-z0-9]*(?:_[A-Za-z][A-Za-z0-9]*)*)_([A-Za-z0-9]+)")
_LABELS = (RDFS + "label", "http://www.w3.org/2004/02/skos/core#prefLabel")


class Names:
    def __init__(self, terms: TermTable, axioms: Ids, prefixes: Mapping[str, str]) -> None:
        self._terms, self._axioms, self.prefixes = terms, axioms, prefixes

    def label(self, iri: str) -> str | None:
        """rdfs:label before skos:prefLabel, English or untagged before other languages, then the first in order."""
        return self._best_labels.get(iri)

    def labelled(self, label: str) -> list[str]:
        """The sorted IRIs that have this label, in any language."""
        return sorted(self._by_label.get(label, ()))

    def curie(self, iri: str) -> str:
        """The IRI itself if no prefix fits. OBO's IRIs get their usual form, such as GO:0008150."""
        if (obo := _OBO_IRI.fullmatch(iri)) and self.prefixes.get(obo[1], f"{OBO}{obo[1]}_") == f"{OBO}{obo[1]}_":
            return f"{obo[1]}:{obo[2]}"
        return compact_iri(iri, self.prefixes) or iri

    def expand(self, curie: str) -> str | None:
        """None if the prefix is unknown, unless the CURIE is the OBO id of an entity here."""
        prefix, colon, local = curie.partition(":")
        if colon and prefix in self.prefixes:
            return self.prefixes[prefix] + local
        return f"{OBO}{prefix}_{local}" if colon and self.kinds(f"{OBO}{prefix}_{local}") else None

    def kinds(self, iri: str) -> list[Kind]:
        """The kinds of entity that the term table has under this IRI."""
        return [kind for kind in KINDS if kind.sort == "E" and self._terms.find(kind, iri) != NO_TERM]

    @cached_property
    def _labels(self) -> list[tuple[int, bool, str, str]]:
        """Rows of the property's rank, whether the language is foreign, the label and the IRI."""
        terms = self._terms
        assertions = dict(terms.by_kind(self._axioms)).get(Kind.AnnotationAssertion, NO_IDS)
        rows = []
        for rank, iri in enumerate(_LABELS):
            found = assertions[terms.argument(assertions, 0) == terms.find(Kind.AnnotationProperty, iri)]
            found = found[terms.kinds[terms.argument(found, 2)] == int(Kind.Literal)]
            found = found[terms.kinds[terms.argument(found, 1)] == int(Kind.IRI)]
            literals = terms.argument(found, 2)
            qualifiers = terms.argument(literals, 1).tolist()
            is_foreign = {
                qualifier: terms.kind(qualifier) is Kind.Language and terms.text(qualifier).partition("-")[0] != "en"
                for qualifier in set(qualifiers)
            }
            columns = (qualifiers, terms.texts(terms.argument(literals, 0)), terms.texts(terms.argument(found, 1)))
            rows += [(rank, is_foreign[tag], label, named) for tag, label, named in zip(*columns, strict=True)]
        return rows

    @cached_property
    def _best_labels(self) -> dict[str, str]:
        return {iri: label for _, _, label, iri in sorted(self._labels, reverse=True)}

    @cached_property
    def _by_label(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for _, _, label, iri in self._labels:
            found.setdefault(label, set()).add(iri)
        return found
