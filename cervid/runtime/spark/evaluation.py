"""Takes a plan through its strata, in waves of those that do not need each other."""

from __future__ import annotations

import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from pyspark.sql import SparkSession

from cervid.datalog.planner import Plan, RulePlan
from cervid.runtime.interface import without
from cervid.runtime.spark.frames import Facts, downloaded, held, tagged
from cervid.runtime.spark.journal import Journal
from cervid.runtime.spark.layout import UNIT, Layout
from cervid.runtime.spark.rounds import Rounds

_log = logging.getLogger("cervid.spark")


@dataclass(frozen=True)
class Context:
    session: SparkSession
    waves: Sequence[Sequence[RulePlan]]
    arities: Mapping[str, int]
    most_held: int  # a relation with more rows stays on the workers, and is never broadcast
    encode: Callable[[int | str], int]
    progress: Callable[[int], None] | None


def waves_of(plan: Plan) -> list[list[RulePlan]]:
    depths: dict[str, int] = {}
    waves: list[list[RulePlan]] = []
    for stratum in plan.strata:
        read = (atom.relation for planned in stratum.rules for atom in (*planned.rule.body, *planned.rule.negated))
        depth = 1 + max((depths.get(name, -1) for name in read), default=-1)
        depths |= dict.fromkeys(stratum.relations, depth)
        waves += [[]] if depth == len(waves) else []
        waves[depth] += stratum.rules
    return waves


class Evaluation:
    """Runs the waves as they are needed. Given an earlier evaluation, it goes on from there where that is sound."""

    def __init__(
        self, context: Context, inputs: Mapping[str, Facts], earlier: Evaluation | None, journal: Journal | None = None
    ) -> None:
        self._context, self._earlier, self._journal = context, earlier, journal
        self._facts = {UNIT: held(np.empty((1, 0), np.int32)), **inputs}
        self._next_wave = 0
        # The relations that differ from the earlier ones: with the rows gained, or None if some may have been lost.
        self._changed: dict[str, Facts | None] = {}
        for name, facts in inputs.items() if earlier else ():
            self._compare(name, facts, has_only_grown=False)

    def facts(self, relation: str) -> Facts:
        while relation not in self._facts and self._next_wave < len(self._context.waves):
            self._run(self._next_wave)
            self._next_wave += 1
        return self._facts.get(relation) or self._empty(relation)

    def _empty(self, relation: str) -> Facts:
        return held(np.empty((0, self._context.arities[relation]), np.int32))

    def _run(self, wave: int) -> None:
        rules, journal, earlier = self._context.waves[wave], self._journal, self._earlier
        heads = {planned.rule.head.relation: self._empty(planned.rule.head.relation) for planned in rules}
        positive = {atom.relation for planned in rules for atom in planned.rule.body} & self._changed.keys()
        negated = {atom.relation for planned in rules for atom in planned.rule.negated} & self._changed.keys()
        grown = {name: gained for name in positive if (gained := self._changed[name]) is not None}
        goes_on = earlier is not None and not negated and len(grown) == len(positive)
        if earlier and goes_on:
            found = {name: earlier.facts(name) for name in heads}
            found |= self._derive(wave, found, grown) if grown else {}
        elif journal and journal.is_done(wave):
            found = heads | {name: self._held_if_few(name, facts) for name, facts in journal.read(wave).items()}
        else:
            found = heads | self._derive(wave, journal.read(wave) if journal else {}, None)
        self._facts |= found
        for name, facts in found.items() if earlier else ():
            self._compare(name, facts, has_only_grown=goes_on)

    def _compare(self, name: str, now: Facts, *, has_only_grown: bool) -> None:
        assert self._earlier
        before = self._earlier.facts(name)
        if now is before or (has_only_grown and now.size == before.size):
            return
        if now.rows is None or before.rows is None:
            self._changed[name] = now if has_only_grown else None
        elif len(without(before.rows, now.rows)):
            self._changed[name] = None
        elif now.size > before.size:
            self._changed[name] = held(without(now.rows, before.rows))

    def _held_if_few(self, name: str, facts: Facts) -> Facts:
        if facts.size > self._context.most_held:
            return facts
        return held(downloaded(tagged(self._context.session, [(0, facts)], self._context.arities[name]))[:, 1:])

    def _derive(self, wave: int, found: Mapping[str, Facts], grown: Mapping[str, Facts] | None) -> dict[str, Facts]:
        """`found` is what an earlier evaluation derived if there is `grown`, and else what a checkpoint has."""
        context, rules = self._context, self._live(self._context.waves[wave])
        if not rules:
            return {}
        small = {
            name: rows
            for name, (size, rows, _) in self._facts.items()
            if rows is not None and size <= context.most_held
        }
        layout = Layout(rules, context.arities, small, grown, context.encode)
        available = {**self._facts, **found}
        given = [(name, available[name]) for name in layout.facts if name in available]
        rounds = Rounds(context.session, layout, small)
        if grown is None:
            rounds.load([], given)
        else:
            known = [(name, facts) for name, facts in given if name not in grown]
            older = [(name, self._before(name)) for name in grown if name in layout.facts]
            rounds.load(known + older, [(name, facts) for name, facts in grown.items() if name in layout.facts])
        while True:
            _log.debug("round in wave %d: %d rows in the store", wave, rounds.size)
            if context.progress:
                context.progress(rounds.size)
            if self._journal:
                tags = {name: layout.home(name) for name in layout.heads}
                self._journal.note(wave, rounds.of_heads(rounds.fresh), tags, is_last=rounds.is_finished)
            if rounds.is_finished:
                return rounds.facts(context.arities, context.most_held)
            rounds.advance()

    def _before(self, name: str) -> Facts:
        assert self._earlier
        return self._earlier.facts(name)

    def _live(self, rules: Sequence[RulePlan]) -> list[RulePlan]:
        """Leaves out the rules that read a relation which must stay empty."""
        filled = {name for name, facts in self._facts.items() if facts.size}
        live: list[RulePlan] = []
        while True:
            able = [planned for planned in rules if all(atom.relation in filled for atom in planned.rule.body)]
            if len(able) == len(live):
                return able
            live = able
            filled |= {planned.rule.head.relation for planned in able}
