"""Loads documents into one ontology."""

from __future__ import annotations

from cervid.errors import InputError
from cervid.owl.functional import read_functional
from cervid.owl.ontology import Document, Ontology, TermOntology
from cervid.owl.sources import Source, read_source
from cervid.owl.terms import TermTable


def load(*sources: Source) -> Ontology:
    """Reads one or more documents, each a path or an open file, as one ontology."""
    if not sources:
        raise InputError("nothing to load: give at least one file")
    terms = TermTable()
    documents: list[Document] = []
    for source in sources:
        name, data = read_source(source)
        scope = f"-{len(documents) + 1}" if documents else ""
        documents.append(Document(terms, name, read_functional(terms, data, name, scope)))
    return Ontology(TermOntology(terms, documents))
