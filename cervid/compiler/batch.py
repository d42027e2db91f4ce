"""Collects what a batch of axioms compiles to."""

from __future__ import annotations

from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from cervid._arrays import Ids
from cervid.owl.terms import TermTable


class Use(IntEnum):
    """How a term occurs, which decides the facts that describe it."""

    AXIOM = 0
    LEFT = 1
    RIGHT = 2
    ROLE = 3


class Mention(NamedTuple):
    """Each of `owners`, used as `owner_use`, has the term beside it as a part, used as `use`."""

    owner_use: Use
    owners: Ids
    use: Use
    terms: Ids


class FactBlock(NamedTuple):
    """Rows of one relation, each beside the axiom or expression that it stems from."""

    sources: Ids
    columns: tuple[Ids, ...]


class Batch:
    """The translations write here. Every call takes whole columns, and first the terms being translated."""

    def __init__(self, terms: TermTable, thing: int, nothing: int) -> None:
        self.terms, self.thing, self.nothing = terms, thing, nothing
        self.current = Use.AXIOM
        self.facts: defaultdict[str, list[FactBlock]] = defaultdict(list)
        self.mentions: list[Mention] = []
        self.unsupported: list[tuple[Use, Ids, str]] = []

    def fact(self, sources: Ids, relation: str, *columns: Ids | int) -> None:
        if len(sources):
            self.facts[relation].append(FactBlock(sources, tuple(_column(c, len(sources)) for c in columns)))

    def mention(self, owners: Ids, use: Use, *columns: Ids | int) -> None:
        if len(owners):
            self.mentions += [Mention(self.current, owners, use, _column(c, len(owners))) for c in columns]

    def inclusion(self, sources: Ids, subclasses: Ids | int, superclasses: Ids | int) -> None:
        self.fact(sources, "told", subclasses, superclasses)
        self.mention(sources, Use.LEFT, subclasses)
        self.mention(sources, Use.RIGHT, superclasses)

    def role_inclusion(self, sources: Ids, subroles: Ids, superroles: Ids) -> None:
        self.fact(sources, "told_subrole", subroles, superroles)
        self.mention(sources, Use.ROLE, subroles, superroles)

    def give_up(self, terms: Ids, reason: str) -> None:
        """These terms are not, or not fully, translated. An expression then acts as a mere name, which is sound."""
        if len(terms):
            self.unsupported.append((self.current, terms, reason))


def _column(values: Ids | int, length: int) -> Ids:
    return np.full(length, values, np.int32) if isinstance(values, int) else values
