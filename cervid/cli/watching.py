"""Waits for files to be saved. It polls their paths, which also works where an editor saves by renaming."""

from __future__ import annotations

import os
import time
from collections.abc import Iterable

_POLL_SECONDS = 0.15

_State = tuple[int, ...] | None


class Watcher:
    def __init__(self, paths: Iterable[str]) -> None:
        self._seen: dict[str, _State] = {}
        self.follow(paths)

    def follow(self, paths: Iterable[str]) -> None:
        """A path that is already followed keeps its old state, so a save during a load is not missed."""
        self._seen |= {path: _state(path) for path in paths if path not in self._seen}

    def concerns(self, path: str | None) -> bool:
        return self._seen.get(path or "") is not None

    def wait(self) -> None:
        """Returns once something has changed, and has then been still for a moment."""
        last = self._seen
        while True:
            time.sleep(_POLL_SECONDS)
            now = {path: _state(path) for path in self._seen}
            if now == last != self._seen:
                self._seen = now
                return
            last = now


def _state(path: str) -> _State:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
