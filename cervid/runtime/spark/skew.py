"""Spreads the rows of very common keys over many partitions.

A row's `home` is its key and a salt. Under a hot key, each row with a heavy tag gets one salt, and every other row
gets all the salts. So two rows still meet, as long as their tags are not both heavy.
"""

from __future__ import annotations

from collections.abc import Iterable

from cervid.runtime.spark.layout import Layout
from cervid.runtime.spark.statements import listed, registers

KEY_OF_HOME = "int(shiftright(home, 32))"


class HotKeys:
    def __init__(self, layout: Layout) -> None:
        self._meetings = layout.meetings
        # That a fact is absent can only be seen where all of them are.
        self._negated = {step.partner for step in layout.joins if step.is_negated}
        self.heavy: dict[int, set[int]] = {}  # tags by key

    def add(self, crowds: Iterable[tuple[int, int]]) -> bool:
        """Takes pairs of a key and a tag, the most common first. Returns whether any row gets another home."""
        changed = False
        for key, tag in crowds:
            tags = self.heavy.get(key, set())
            meets = any({(tag, other), (other, tag)} & self._meetings for other in (tag, *tags))
            if not meets and tag not in tags | self._negated:
                self.heavy[key], changed = tags | {tag}, True
        return changed

    def home(self, width: int, partitions: int) -> str:
        """The homes of a row that has a `key`."""
        home = "shiftleft(bigint(key), 32)"
        if not self.heavy:
            return home
        salts = min(4 * partitions, 256)
        is_heavy = " OR ".join(f"key = {key} AND tag IN ({listed(tags)})" for key, tags in self.heavy.items())
        return (
            f"explode(CASE WHEN key NOT IN ({listed(self.heavy)}) THEN array({home})"
            f" WHEN {is_heavy} THEN array({home} + pmod(xxhash64({', '.join(['tag', *registers(width)])}), {salts}))"
            f" ELSE sequence({home}, {home} + {salts - 1}) END)"
        )
