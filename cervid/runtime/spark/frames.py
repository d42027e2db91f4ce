"""Relations on Spark and on the driver, and the ways between them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession

from cervid.runtime.interface import Rows
from cervid.runtime.spark.session import pinned
from cervid.runtime.spark.statements import registers

# More rows than this would slow down the planning of every query that has them.
_MOST_IN_A_PLAN = 2000


class Facts(NamedTuple):
    """Distinct rows: on the driver if they are few, and else a frame with the columns c0, c1, …."""

    size: int
    rows: Rows | None = None
    frame: DataFrame | None = None


def held(rows: Rows) -> Facts:
    return Facts(len(rows), rows)


def distinct_rows(rows: Rows) -> Rows:
    return np.unique(rows, axis=0) if rows.shape[1] else rows[:1]


def uploaded(session: SparkSession, rows: Rows, names: Sequence[str]) -> DataFrame:
    columns = [pa.array(np.ascontiguousarray(column, np.int32)) for column in rows.T]
    frame = session.createDataFrame(pa.table(columns, list(names)))
    return pinned(frame) if len(rows) > _MOST_IN_A_PLAN else frame.coalesce(1)


def downloaded(frame: DataFrame) -> Rows:
    table = frame.toArrow()
    return np.stack([column.to_numpy() for column in table.columns], axis=1).astype(np.int32)


def tagged_rows(parts: Iterable[tuple[int, Rows]], width: int) -> Rows:
    """One array: the tag, and then the columns, filled up with zeros."""
    blocks = [np.insert(np.pad(rows, ((0, 0), (0, width - rows.shape[1]))), 0, tag, axis=1) for tag, rows in parts]
    return np.concatenate([np.empty((0, width + 1), np.int32), *blocks])


def tagged(session: SparkSession, parts: Sequence[tuple[int, Facts]], width: int) -> DataFrame:
    """One frame with the columns tag, c0, c1, …."""
    local = tagged_rows(((tag, facts.rows) for tag, facts in parts if facts.rows is not None), width)
    frames = [uploaded(session, local, ["tag", *registers(width)])]
    for tag, (_, rows, frame) in parts:
        if rows is None and frame is not None:
            columns = (name if name in frame.columns else f"0 AS {name}" for name in registers(width))
            frames.append(frame.selectExpr(f"{tag} AS tag", *columns))
    return united(frames)


def united(frames: Iterable[DataFrame]) -> DataFrame:
    return reduce(lambda one, other: one.union(other), frames)
