"""What every engine takes and gives."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cervid.datalog.syntax import SYMBOL, Program

# One row per fact. Of int32, or of objects where the relation has a symbol column.
Rows = NDArray[Any]
# For some columns, a mask by value: a row is kept if each such column's value is set in its mask.
Filters = Mapping[int, NDArray[np.bool_]]


def available_processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Settings:
    threads: int = field(default_factory=available_processors)
    # Called now and then with the number of facts handled so far.
    progress: Callable[[int], None] | None = None


class Symbols:
    """Engines see numbers only, so no user's text ever reaches a generated program or a fact file."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def encode(self, value: int | str) -> int:
        return self._numbers.setdefault(value, len(self._numbers)) if isinstance(value, str) else value

    def decode(self, numbers: Rows) -> Rows:
        return np.array(list(self._numbers), object)[numbers]


class Database(ABC):
    """A program's least model over some facts. An engine is a subclass that evaluates it on construction."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.symbols = Symbols()

    @abstractmethod
    def numbers(self, relation: str, filters: Filters | None = None) -> Rows:
        """The relation's rows, each once, in any order, with symbols as their numbers."""

    def rows(self, relation: str, filters: Filters | None = None) -> Rows:
        numbers = self.numbers(relation, filters)
        columns = self._symbol_columns(relation)
        if not columns:
            return numbers
        rows = numbers.astype(object)
        rows[:, columns] = self.symbols.decode(numbers[:, columns])
        return rows

    def encode_inputs(self, facts: Mapping[str, Rows]) -> dict[str, Rows]:
        """The facts for each input relation, as numbers. Facts that the program does not ask for are left out."""
        inputs = {}
        for name, relation in self.program.relations.items():
            if relation.is_input:
                rows = facts[name] if name in facts else np.empty((0, relation.arity), np.int32)
                for column in self._symbol_columns(name) if len(rows) else ():
                    rows = rows.astype(object)
                    rows[:, column] = [self.symbols.encode(text) for text in rows[:, column]]
                inputs[name] = np.asarray(rows, np.int32)
        return inputs

    def _symbol_columns(self, relation: str) -> list[int]:
        columns = self.program.relations[relation].columns
        return [n for n, column in enumerate(columns) if self.program.primitive(column.type) == SYMBOL]


def filtered(rows: Rows, filters: Filters | None) -> Rows:
    for column, mask in (filters or {}).items():
        rows = rows[(rows[:, column] >= 0) & (rows[:, column] < len(mask))]
        rows = rows[mask[rows[:, column]]]
    return rows
