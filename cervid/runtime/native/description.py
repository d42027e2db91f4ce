"""Generates the tables by which a compiled program describes itself to the engine; see cpp/program.hpp."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

from cervid.datalog.planner import Plan, RulePlan, Stratum
from cervid.datalog.syntax import Argument, Atom, Constant
from cervid.runtime.native.joins import index_name
from cervid.runtime.native.layout import Index, Layout, Place
from cervid.runtime.native.source import Source

_OUTCOMES = {"<": 1, "=": 2, ">": 4, "<=": 3, "!=": 5, ">=": 6}


def fact_words(plan: Plan, stratum: Stratum) -> int:
    return 1 + max(plan.program.relations[name].arity for name in stratum.relations)


def write_description(source: Source, layout: Layout, flags: Mapping[Index, int]) -> None:
    _Describer(source, layout, flags).write()


class _Describer:
    def __init__(self, source: Source, layout: Layout, flags: Mapping[Index, int]) -> None:
        self._source, self._layout, self._flags, self._plan = source, layout, flags, layout.plan
        self._numbers = {name: number for number, name in enumerate(self._plan.program.relations)}

    def write(self) -> None:
        strata = self._plan.strata
        rules = sorted((rule for stratum in strata for rule in stratum.rules), key=lambda rule: rule.number)
        self._source.line()
        fields = (
            str(max((fact_words(self._plan, stratum) for stratum in strata), default=1)),
            self._table("RelationSpec", "relations", list(map(self._relation, self._numbers))),
            _ints(self._numbers[place.relation] for place in self._layout.all_places),
            self._table("IndexSpec", "indexes", list(map(self._index, self._layout.indexes))),
            self._table("RuleSpec", "rules", list(map(self._rule, rules))),
            self._table("StratumSpec", "strata", [self._stratum(*numbered) for numbered in enumerate(strata)]),
        )
        self._source.line(f"constexpr ProgramSpec program = {{{', '.join(fields)}}};\n\n}}  // namespace\n")
        exported = 'extern "C" __attribute__((visibility("default")))'
        self._source.line(f"{exported} const ProgramSpec* cervid_program() {{ return &program; }}")

    def _table(self, type_name: str, name: str, entries: list[str]) -> str:
        if not entries:
            return "{nullptr, 0}"
        with self._source.block(f"constexpr {type_name} {name}[] =", "};"):
            for entry in entries:
                self._source.line(f"{{{entry}}},")
        return f"{{{name}, {len(entries)}}}"

    def _relation(self, name: str) -> str:
        relation = self._plan.program.relations[name]
        domains = zip(relation.choice_domains, self._layout.choice_indexes.get(name, ()), strict=True)
        choices = self._table("ChoiceSpec", f"choices_{name}", [f"{index_name(i)}, {len(d)}" for d, i in domains])
        main, home = index_name(self._layout.main[name]), _place(self._layout.homes.get(name))
        return f"{relation.arity}, {main}, {home}, {choices}"

    def _index(self, index: Index) -> str:
        place = Place(index.relation, index.key) if index in self._layout.maintained else None
        key, flag = ("kNone" if number is None else number for number in (index.key, self._flags.get(index)))
        return f"{self._numbers[index.relation]}, {key}, {_ints(index.columns)}, {flag}, {_place(place)}"

    def _stratum(self, number: int, stratum: Stratum) -> str:
        relations, rules = _ints(map(self._numbers.get, stratum.relations)), _ints(r.number for r in stratum.rules)
        return f"{relations}, {rules}, {fact_words(self._plan, stratum)}, drain_{number}"

    def _rule(self, planned: RulePlan) -> str:
        rule, number = planned.rule, planned.number
        variables: dict[Argument, int] = {variable: n for n, variable in enumerate(rule.variables)}

        def code(argument: Argument) -> int:
            return ~self._source.constants[argument] if isinstance(argument, Constant) else variables[argument]

        def atom(described: Atom) -> str:
            return f"{self._numbers[described.relation]}, {_ints(map(code, described.arguments))}"

        tests = [f"{code(t.arguments[0])}, {code(t.arguments[1])}, {_OUTCOMES[t.operator]}" for t in rule.comparisons]
        uses = Counter(rule.arguments())
        ignores_a_column = any(uses[v] == 1 for position in planned.recursive for v in rule.body[position].variables)
        firings = [firing for firing in self._layout.firings if firing.rule is planned]
        touched = [index for firing in firings for index in (*firing.indexes.values(), *firing.negated_indexes)]
        touched += self._layout.choice_indexes.get(rule.head.relation, [])
        return ", ".join(
            (
                f"{{{atom(rule.head)}}}",
                self._table("AtomSpec", f"body_{number}", list(map(atom, rule.body))),
                self._table("AtomSpec", f"negated_{number}", list(map(atom, rule.negated))),
                self._table("TestSpec", f"tests_{number}", tests),
                str(len(variables)),
                str(ignores_a_column).lower(),
                _ints(map(index_name, dict.fromkeys(touched))),
                "nullptr" if planned.recursive else f"seed_{number}",
                index_name(firings[0].seed_index) if firings[0].seed_index else "kNone",
            )
        )


def _ints(values: Iterable[object]) -> str:
    return f"ints<{', '.join(map(str, values))}>"


def _place(place: Place | None) -> str:
    return "kNone" if place is None else f"p_{place.name}"
