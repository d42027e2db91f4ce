"""Writes result rows as tab-separated text."""

from __future__ import annotations

from typing import BinaryIO

import numpy as np

from cervid.tasks.taxonomy import COLUMNS, Triples

_ROWS_AT_ONCE = 16384


def write_tsv(triples: Triples, stream: BinaryIO) -> None:
    """No reader lets a tab or a line break into an IRI, so nothing needs quoting."""
    stream.write("\t".join(COLUMNS).encode() + b"\n")
    pieces = np.array([*triples.names, *(f"\t{name}\t" for name in triples.predicate_names), "\n"], object)
    line_ends = np.full_like(triples.subjects, len(pieces) - 1)
    rows = np.stack([triples.subjects, triples.predicates + len(triples.names), triples.objects, line_ends], axis=1)
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        stream.write("".join(pieces.take(rows[start : start + _ROWS_AT_ONCE].ravel()).tolist()).encode())
