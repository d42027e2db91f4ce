"""--timeout: stops the work wherever it is, as Ctrl-C would."""

from __future__ import annotations

import signal
from typing import NoReturn

from cervid.errors import TimeLimitError

# Python drops an exception that is raised inside a finaliser, so the alarm rings until it is heard.
_AGAIN_SECONDS = 1.0
_LONGEST_SECONDS = 1e8


def start(seconds: float) -> None:
    def ring(*_: object) -> NoReturn:
        raise TimeLimitError(seconds)

    signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, min(seconds, _LONGEST_SECONDS), _AGAIN_SECONDS)


def stop() -> None:
    signal.setitimer(signal.ITIMER_REAL, 0)
