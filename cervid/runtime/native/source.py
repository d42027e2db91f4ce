"""Indented C++ text, and the names that rule text gets in it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from cervid.datalog.syntax import Argument, Constant


class Source:
    def __init__(self, constants: list[Constant]) -> None:
        self.fact_words = 0  # in the worklists of the stratum being written
        self.constants = {constant: number for number, constant in enumerate(constants)}
        self._lines: list[str] = []
        self.depth = 0

    def line(self, text: str = "") -> None:
        self._lines.append("    " * self.depth + text if text else "")

    def comment(self, text: str) -> None:
        # Users' text must not end the comment, nor continue it with a trailing backslash.
        self.line("// " + "".join(letter if letter.isprintable() else " " for letter in text).rstrip("\\?/ "))

    def open(self, header: str) -> None:
        self.line(f"{header} {{".lstrip())
        self.depth += 1

    def close_to(self, depth: int, ending: str = "}") -> None:
        while self.depth > depth:
            self.depth -= 1
            self.line(ending)

    @contextmanager
    def block(self, header: str, ending: str = "}") -> Iterator[None]:
        """Also closes whatever was opened inside."""
        depth = self.depth
        self.open(header)
        yield
        self.close_to(depth + 1)
        self.close_to(depth, ending)

    def value(self, argument: Argument) -> str:
        """Variables get a prefix, so that none can be a keyword, a macro or one of our own names."""
        if isinstance(argument, Constant):
            return f"w.constants[{self.constants[argument]}]"
        return f"any{argument.name[1:]}" if argument.is_wildcard else f"v_{argument.name}"

    def text(self) -> str:
        return "\n".join(self._lines) + "\n"
