"""Reads JSON-LD."""

from __future__ import annotations

import json
from collections.abc import Iterator
from ctypes import c_bool, c_int64
from typing import Any

from pyoxigraph import RdfFormat

from cervid.errors import InputError
from cervid.owl.rdf.parsing import Parse
from cervid.owl.reading import Deferred, Text
from cervid.owl.scanning import scan
from cervid.owl.terms import TermTable

# pyoxigraph recurses on both.
MOST_DEPTH = 200
MOST_DEFINITION_CHAIN = 50


def read_jsonld(terms: TermTable, text: Text) -> Deferred:
    scan(terms, "rdf_check_nesting", text.data, text.file, (c_int64, MOST_DEPTH), (c_bool, False))
    try:
        json.loads(text.data, object_pairs_hook=lambda pairs: _checked(pairs, text), parse_int=float)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg}", text.file, error.lineno, error.colno) from None
    # The strict parser drops a node with a sloppy IRI, without a word.
    return Parse(terms, text, RdfFormat.JSON_LD).read_leniently()


def _checked(pairs: list[tuple[str, Any]], text: Text) -> dict[str, Any]:
    def refuse(cause: str, near: str) -> InputError:
        position = text.data.find(f'"{near}"'.encode(errors="replace"))
        return InputError(cause, text.file, text.data.count(b"\n", 0, max(position, 0)) + 1)

    for key, value in pairs:
        if key not in ("@context", "@import"):
            continue
        for context in value if isinstance(value, list) else [value]:
            if isinstance(context, str):
                cause = f"the context {context!r:.200} is in another document, and Cervid never downloads"
                raise refuse(f"{cause}; put its content in place of the address", context)
            if isinstance(context, dict) and (term := _too_indirect(context)) is not None:
                cause = f"the term {term!r:.100} is defined through more than {MOST_DEFINITION_CHAIN} others, or itself"
                raise refuse(cause, term)
    return dict(pairs)


def _too_indirect(context: dict[str, Any]) -> str | None:
    needs = {term: set(_mentions(term, definition)) - {term} for term, definition in context.items()}
    for _ in range(MOST_DEFINITION_CHAIN + 1):
        needs = {term: others for term, others in needs.items() if any(other in needs for other in others)}
    return next(iter(needs), None)


def _mentions(term: str, definition: object) -> Iterator[str]:
    keys = ("@id", "@type", "@reverse", "@index")
    for value in (term, *(map(definition.get, keys) if isinstance(definition, dict) else [definition])):
        if isinstance(value, str) and not value.startswith("@"):
            prefix, _, suffix = value.partition(":")
            yield from [value] if suffix.startswith("//") else [value, prefix]
