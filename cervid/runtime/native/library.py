"""The C interface of cpp/engine.cpp."""

from __future__ import annotations

import ctypes
from ctypes import c_bool, c_int64, c_uint32, c_uint64, c_void_p
from functools import cache
from pathlib import Path

from cervid import _toolchain
from cervid.errors import EngineError


class Span(ctypes.Structure):
    """Stands for both Rows and Filter."""

    _fields_ = (("start", c_void_p), ("count", c_uint64))


class Options(ctypes.Structure):
    _fields_ = (
        ("threads", c_uint32),
        ("id_count", c_uint32),
        ("first_in_first_out", c_bool),
        ("count_inferences", c_bool),
    )


_FAILURES = {
    -1: "the native engine ran out of memory",
    -2: "the native engine was interrupted, and its state is lost",
    -3: "the native engine could not start its threads; ask for fewer",
}


@cache
def engine() -> ctypes.CDLL:
    return _toolchain.load_library(
        Path(__file__).parent,
        "_engine",
        {
            "engine_relation_count": (c_void_p,),
            "engine_create": (c_void_p, c_void_p, c_void_p, c_int64),
            "engine_destroy": (c_void_p,),
            "engine_run": (c_void_p, c_void_p),
            "engine_stop": (c_void_p,),
            "engine_steps": (c_void_p,),
            "engine_export": (c_void_p, c_int64, c_void_p, c_void_p),
        },
    )


@cache
def program_at(path: Path) -> int:
    """The address of a compiled rule file's ProgramSpec. The library stays loaded."""
    try:
        describe = ctypes.CDLL(str(path)).cervid_program
    except (OSError, AttributeError) as error:
        raise EngineError(f"cannot load the compiled rules ({error}); delete {path} to have them rebuilt") from None
    describe.restype = c_void_p
    return int(describe())


def checked(result: int) -> int:
    if result < 0:
        raise EngineError(_FAILURES[result])
    return result
