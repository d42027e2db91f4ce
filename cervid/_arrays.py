"""NumPy idioms for columns of ids."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ids = NDArray[np.int32]
Mask = NDArray[np.bool_]

NO_IDS: Ids = np.empty(0, np.int32)


def as_ids(values: ArrayLike) -> Ids:
    return np.ascontiguousarray(values, np.int32)


def concatenate(columns: Sequence[Ids]) -> Ids:
    return columns[0] if len(columns) == 1 else np.concatenate([NO_IDS, *columns])


def ranges(starts: NDArray[Any], lengths: NDArray[Any]) -> NDArray[np.intp]:
    """range(start, start + length) for each pair, end to end."""
    ends = np.cumsum(lengths)
    positions: NDArray[np.intp] = (starts - ends + lengths).repeat(lengths)
    positions += np.arange(len(positions))
    return positions


def distinct(ids: Ids) -> Ids:
    """Sorted, each once. Several times as quick as np.unique."""
    ordered = np.sort(ids)
    is_first = np.ones(len(ordered), bool)
    is_first[1:] = ordered[1:] != ordered[:-1]
    return ordered.compress(is_first)


def grown(array: NDArray[Any], size: int, fill: int = 0) -> NDArray[Any]:
    """The array itself if it has `size` entries, else a copy with room to spare."""
    if len(array) >= size:
        return array
    larger = np.zeros(size + size // 8, array.dtype) if fill == 0 else np.full(size + size // 8, fill, array.dtype)
    larger[: len(array)] = array
    return larger


class Allocation:
    """Lets C code ask for an array of rows once it knows how many it has."""

    _Callback = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_int64)

    def __init__(self, columns: int) -> None:
        self.rows: Ids = np.empty((0, columns), np.int32)

    def callback(self) -> object:
        def allocate(count: int) -> int | None:
            try:
                self.rows = np.empty((count, self.rows.shape[1]), np.int32)
            except MemoryError:
                return None
            return self.rows.ctypes.data

        return self._Callback(allocate)
