"""Evaluates a program on the native engine, and reads its live state."""

from __future__ import annotations

import ctypes
import threading
import weakref
from collections.abc import Callable, Mapping
from contextlib import suppress

import numpy as np

from cervid._arrays import Allocation
from cervid.datalog.rewrite import input_names
from cervid.datalog.syntax import Program
from cervid.runtime.interface import Database, Filters, Rows, Settings, filtered
from cervid.runtime.native import library
from cervid.runtime.native.compilation import compiled

_POLL_SECONDS = 0.05


class NativeDatabase(Database):
    def __init__(self, program: Program, facts: Mapping[str, Rows], settings: Settings) -> None:
        super().__init__(program)
        self._engine = library.engine()
        specification = library.program_at(compiled(program))
        # Helper relations come after the declared ones; the holders of input facts come first among them.
        holders = input_names(program)
        self._numbers = {name: n for n, name in enumerate(dict.fromkeys((*program.relations, *holders.values())))}
        constants = np.array([self.symbols.encode(c.value) for c in program.constants()], np.int32)
        inputs = self.encode_inputs(facts)
        self._ids = _DenseIds([constants, *inputs.values()])
        constants = self._ids.encode(constants)
        options = library.Options(settings.threads, self._ids.count, False, False)
        self._handle = library.checked(
            self._engine.engine_create(specification, ctypes.byref(options), constants.ctypes.data, len(constants))
        )
        weakref.finalize(self, self._engine.engine_destroy, self._handle).atexit = False
        arrays = {self._numbers[holders[name]]: self._ids.encode(rows) for name, rows in inputs.items()}
        spans = (library.Span * (self._engine.engine_relation_count(specification) + 1))()
        for number, rows in arrays.items():
            spans[number] = library.Span(rows.ctypes.data, len(rows))
        self._interruptibly(lambda: self._engine.engine_run(self._handle, spans), settings.progress)

    def _interruptibly(self, call: Callable[[], int], progress: Callable[[int], None] | None) -> None:
        """Python delivers Ctrl-C only to a main thread that is not in C, so the call gets its own thread."""
        results: list[int] = []
        finished = threading.Event()

        def run() -> None:
            results.append(call())
            finished.set()

        thread = threading.Thread(target=run, daemon=True)
        try:
            thread.start()
            while not finished.wait(_POLL_SECONDS):
                if progress:
                    progress(self._engine.engine_steps(self._handle))
        except BaseException:
            self._engine.engine_stop(self._handle)
            while thread.ident is not None and not finished.is_set():
                # The engine still reads the inputs, so a second Ctrl-C must not free them.
                with suppress(KeyboardInterrupt):
                    finished.wait()
            raise
        library.checked(results[0])

    def numbers(self, relation: str, filters: Filters | None = None) -> Rows:
        arity = self.program.relations[relation].arity
        spans = (library.Span * (arity + 1))()
        masks = {c: np.ascontiguousarray(mask, bool) for c, mask in (filters or {}).items() if self._ids.is_identity}
        for column, mask in masks.items():
            spans[column] = library.Span(mask.ctypes.data, len(mask))
        out = Allocation(arity)
        count = library.checked(
            self._engine.engine_export(self._handle, self._numbers[relation], spans, out.callback())
        )
        rows = self._ids.decode(out.rows[:count])
        return rows if self._ids.is_identity else filtered(rows, filters)


class _DenseIds:
    """The engine has arrays by id. Negative or scattered numbers are ranked, which keeps their order."""

    def __init__(self, arrays: list[Rows]) -> None:
        filled = [array for array in arrays if array.size]
        least = min((int(array.min()) for array in filled), default=0)
        self.count = max((int(array.max()) for array in filled), default=0) + 1
        self.is_identity = least >= 0 and self.count <= min(2**30, 2**16 + 4 * sum(array.size for array in filled))
        if not self.is_identity:
            self._values = np.unique(np.concatenate([array.ravel() for array in filled]))
            self.count = len(self._values)

    def encode(self, numbers: Rows) -> Rows:
        return np.ascontiguousarray(numbers if self.is_identity else np.searchsorted(self._values, numbers), np.int32)

    def decode(self, ids: Rows) -> Rows:
        return ids if self.is_identity else self._values[ids]
