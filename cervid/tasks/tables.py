"""Relations as DataFrames, with names in place of numbers."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from cervid._arrays import Ids, as_ids, concatenate, distinct
from cervid.compiler.schema import holds_terms
from cervid.datalog.syntax import SYMBOL
from cervid.errors import InputError
from cervid.owl.rendering import functional_text
from cervid.owl.terms import TermTable
from cervid.tasks.saturation import Saturation

if TYPE_CHECKING:
    import pandas as pd


def relation_frame(saturation: Saturation, name: str) -> pd.DataFrame:
    """Sorted by its columns, so that all engines give equal frames."""
    import pandas as pd

    program, compilation = saturation.database.program, saturation.compilation
    term_of = compilation.numbering.term_of
    if name not in program.relations:
        raise InputError(f"the rule set has no relation {name!r}; it has {', '.join(program.relations)}")
    columns, rows = program.relations[name].columns, saturation.database.rows(name)
    if name == "subsumer" and len(conditional := saturation.conditional_rows()):
        rows = np.concatenate([rows, conditional])
    numbers = {n: as_ids(rows[:, n]) for n, column in enumerate(columns) if holds_terms(program, column.type)}
    used = distinct(concatenate(list(numbers.values())))
    if len(used) and not 0 <= used[0] <= used[-1] < len(term_of):
        raise program.relations[name].at.error(f"{name} holds a number that stands for no term")
    # A class and a property may share an IRI, and so a category.
    codes, names = pd.factorize(np.array(_names(compilation.ontology.terms, term_of[used]), object), sort=True)
    code_of = np.zeros(len(term_of), np.int32)
    code_of[used] = codes
    categories = pd.CategoricalDtype(pd.Index(names))
    frame = pd.DataFrame(index=pd.RangeIndex(len(rows)))
    for n, column in enumerate(columns):
        if n in numbers:
            frame[column.name] = pd.Categorical.from_codes(code_of[numbers[n]], dtype=categories)
        else:
            frame[column.name] = rows[:, n].astype(object if program.primitive(column.type) == SYMBOL else np.int64)
    return frame.sort_values(list(frame.columns), ignore_index=True)


def _names(terms: TermTable, chosen: Ids) -> list[str]:
    """An entity's IRI, or else the term in functional syntax."""
    return [
        terms.text(term) if terms.kind(term).sort == "E" else functional_text(terms, term) for term in chosen.tolist()
    ]
