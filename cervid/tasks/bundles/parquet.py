"""Writes all relations as Parquet files, with names in place of numbers."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from cervid._arrays import Ids, as_ids, distinct
from cervid._files import replacing
from cervid.compiler.schema import holds_terms
from cervid.datalog.syntax import SYMBOL
from cervid.owl.rendering import functional_text
from cervid.owl.terms import TermTable
from cervid.owl.vocabulary import KINDS, Kind
from cervid.runtime.interface import Rows
from cervid.tasks.saturation import Saturation

_ROWS_AT_ONCE = 1 << 20
_IS_ENTITY = np.array([kind.sort == "E" for kind in KINDS])
# Written as the keyword and then the arguments.
_IS_REGULAR = np.array([kind.sort in "COPR" and kind is not Kind.DatatypeRestriction for kind in KINDS])


def write_relations(saturation: Saturation, folder: Path) -> None:
    database, compilation = saturation.database, saturation.compilation
    program = database.program
    names = pa.array(_names(compilation.ontology.terms, compilation.numbering.term_of), pa.large_string())
    for name, relation in program.relations.items():
        rows = database.numbers(name)
        if name == "subsumer" and len(conditional := saturation.conditional_rows()):
            rows = np.concatenate([rows, conditional])
        symbols = pa.array(database.symbols.texts, pa.large_string())
        texts = [
            names
            if holds_terms(program, column.type)
            else symbols
            if program.primitive(column.type) == SYMBOL
            else None
            for column in relation.columns
        ]
        for column, known in zip(rows.T, texts, strict=True):
            if len(column) and known is names and not 0 <= column.min() <= column.max() < len(compilation.numbering):
                raise relation.at.error(f"{name} holds a number that stands for no term")
        titles = [column.name for column in relation.columns]
        with replacing(folder / f"{name}.parquet") as stream:
            _write_rows(_sorted(rows), titles, texts, stream)


def _write_rows(rows: Rows, titles: list[str], texts: list[Any], stream: object) -> None:
    def table(some: Rows) -> Any:
        if not titles:  # Parquet keeps no rows without a column
            return pa.table({"holds": np.ones(len(some), bool)})
        return pa.table([_column(as_ids(numbers), known) for numbers, known in zip(some.T, texts, strict=True)], titles)

    options = {"store_schema": False, "write_statistics": False, "dictionary_pagesize_limit": 1 << 30}
    with pq.ParquetWriter(stream, table(rows[:0]).schema, **options) as writer:
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            writer.write_table(table(rows[start : start + _ROWS_AT_ONCE]))


def _column(numbers: Ids, texts: Any) -> Any:
    """Each text is copied once, however many rows have it."""
    if texts is None:
        return pa.array(numbers, pa.int64())
    used, codes = distinct(numbers), np.empty(len(texts), np.int32)
    codes[used] = np.arange(len(used))
    # A class and a property may share an IRI, and a dictionary must have no text twice.
    unique = texts.take(used).dictionary_encode()
    return pa.DictionaryArray.from_arrays(unique.indices.take(codes.take(numbers)), unique.dictionary)


def _sorted(rows: Rows) -> Rows:
    """By number, so that all engines give the same files."""
    if not rows.size:
        return rows
    bits = int(rows.max()).bit_length()
    if rows.min() < 0 or bits * rows.shape[1] > 63:
        return rows[np.lexsort(rows.T[::-1])]
    shifts = bits * np.arange(rows.shape[1], dtype=np.int64)[::-1]
    keys = np.sort(rows @ (1 << shifts))
    return np.stack([as_ids(keys >> shift & (1 << bits) - 1) for shift in shifts], axis=1)


def _names(terms: TermTable, chosen: Ids) -> NDArray[np.object_]:
    """An entity's IRI, or else what `functional_text` gives, but for a whole level of expressions at a time."""
    needed = as_ids(np.flatnonzero(terms.contained_in(chosen)))
    kinds = terms.kinds.take(needed)
    entities, waiting = needed[_IS_ENTITY[kinds]], needed[_IS_REGULAR[kinds]]
    others = needed[~_IS_ENTITY[kinds] & ~_IS_REGULAR[kinds]]
    texts, iris = np.empty(len(terms), object), np.array(terms.texts(entities), object)
    texts[entities] = "<" + iris + ">"
    texts[others] = [functional_text(terms, term) for term in others.tolist()]
    while len(waiting):
        is_waiting, is_blocked = np.zeros((2, len(texts)), bool)
        is_waiting[waiting] = True
        wholes, parts = terms.arguments(waiting)
        is_blocked[wholes[is_waiting[parts]]] = True
        for kind, ready in terms.by_kind(waiting[~is_blocked[waiting]]):
            widths = terms.widths(ready)
            for width in distinct(widths).tolist():
                group = ready[widths == width]
                arguments = texts[terms.arguments(group)[1]].reshape(-1, width)
                if kind.order != "list":
                    arguments.sort()
                texts[group] = list(map(f"{kind.name}({' '.join(['{}'] * width)})".format, *arguments.T))
        waiting = waiting[is_blocked[waiting]]
    texts[entities] = iris
    return texts[chosen]
