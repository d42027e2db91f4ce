"""The cache of compiled programs, which any number of processes may share."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from cervid.errors import EngineError


def cache_folder() -> Path:
    if chosen := os.environ.get("CERVID_CACHE"):
        return Path(chosen).absolute()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "cervid"


def cached(name: str, build: Callable[[Path], None]) -> Path:
    """The cache's file `name`, made by `build` if it is missing. It appears whole or not at all."""
    folder = cache_folder()
    target = folder / f"{os.uname().machine}-{name}"
    if os.path.exists(target):  # false also if the folder cannot be read
        return target
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix="building-") as scratch:
            draft = Path(scratch) / "program"
            build(draft)
            draft.replace(target)
    except OSError as error:
        raise EngineError(f"cannot write to the cache {folder} ({error.strerror}); set CERVID_CACHE") from None
    return target
