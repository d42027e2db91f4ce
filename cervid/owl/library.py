"""The C++ library that holds the term table and the scanners."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from cervid import _toolchain

_OUT_OF_MEMORY = -2


@cache
def function(name: str, *argument_types: Any) -> Callable[..., int]:
    library = _toolchain.load_library(Path(__file__).parent, "_owl", {name: argument_types})
    found: Callable[..., int] = getattr(library, name)
    return found


def checked(result: int) -> int:
    if result == _OUT_OF_MEMORY:
        raise MemoryError
    return result
