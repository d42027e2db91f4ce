"""Writes vocabulary.py's table as the C++ header `grammar.hpp`, when the package is built."""

from __future__ import annotations

from cervid.owl.vocabulary import KINDS, MOST_NESTING, SLOTS, STANDARD_PREFIXES


def grammar_header() -> str:
    def quoted(text: str | None) -> str:
        return "nullptr" if text is None else f'"{text}"'

    kinds = (f"{{{quoted(k.name)}, '{k.sort}', {quoted(k.pattern)}, Order::{k.order}}}," for k in KINDS)
    slots = (
        f"{{'{letter}', {quoted(slot.description)}, Kind::{'None' if slot.name_kind is None else slot.name_kind.name}, "
        f"{quoted(slot.sorts)}, {int(slot.takes_anonymous)}, {int(slot.takes_literal)}}},"
        for letter, slot in SLOTS.items()
    )
    prefixes = (f"{{{quoted(name)}, {quoted(iri)}}}," for name, iri in STANDARD_PREFIXES.items())
    return "\n".join(
        (
            "// Generated from vocabulary.py.",
            "#pragma once",
            '#include "grammar_types.hpp"',
            "namespace owl {",
            f"enum class Kind : uint8_t {{ {', '.join(kind.name for kind in KINDS)}, None }};",
            f"constexpr int kMostNesting = {MOST_NESTING};",
            *("constexpr KindInfo kKinds[] = {", *kinds, "};"),
            *("constexpr SlotInfo kSlots[] = {", *slots, "};"),
            *("constexpr StandardPrefix kStandardPrefixes[] = {", *prefixes, "};"),
            "}\n",
        )
    )
