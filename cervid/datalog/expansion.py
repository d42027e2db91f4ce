"""A rule file as one text, with its includes written out and its comments kept."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise
from pathlib import Path

from cervid.datalog.parser import find_include, read_text
from cervid.datalog.tokens import Token, tokenize

_RULER_WIDTH = 96


def expanded_text(path: Path, include_folders: Sequence[Path]) -> str:
    """For a file that parses."""
    read_once: set[Path] = set()

    def expand(file: Path) -> str:
        text = read_text(file)
        line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]

        def start(token: Token) -> int:
            return line_starts[token.at.line - 1] + token.at.column - 1

        tokens, pieces, copied = tokenize(text, str(file)), [], 0
        for token, following in pairwise(tokens):
            word = "".join(token.text.split()) if token.kind == "directive" else ""
            if word in (".once", "#pragmaonce"):
                read_once.add(file.resolve())
                pieces.append(text[copied : start(token)])
                copied = start(token) + len(token.text)
            elif word in (".include", "#include"):
                included = find_include(following, file, include_folders)
                pieces.append(text[copied : start(token)])
                if included.resolve() not in read_once:
                    title = f"// ══ {included.name!r} ".replace("'", "").ljust(_RULER_WIDTH, "═")
                    pieces.append(f"\n{title}\n{expand(included)}\n")
                copied = start(following) + len(following.text)
        return "".join(pieces) + text[copied:]

    return re.sub(r"\n{3,}", "\n\n", expand(path)).strip() + "\n"
