"""The shipped rule sets, and the loading of any rule set by name or path."""

from __future__ import annotations

import os
from functools import cache
from pathlib import Path

from cervid.datalog.parser import parse_file
from cervid.datalog.syntax import Program, Relation
from cervid.errors import InputError

FOLDER = Path(__file__).parent
DEFAULT = "det-defn"
SHIPPED = (DEFAULT,)


def load_rules(rules: str | os.PathLike[str]) -> Program:
    if isinstance(rules, str) and rules in SHIPPED:
        return _shipped(rules)
    if not Path(rules).exists():
        raise InputError(f"no such rule file, and no shipped rule set ({', '.join(SHIPPED)})", str(rules))
    return parse_file(Path(rules), [FOLDER])


def input_relations() -> dict[str, Relation]:
    """Those that the compiler fills, as input.dl declares them."""
    return {name: relation for name, relation in _shipped(DEFAULT).relations.items() if relation.is_input}


@cache
def _shipped(name: str) -> Program:
    return parse_file(FOLDER / f"{name}.dl")
