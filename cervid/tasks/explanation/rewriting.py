"""Rewrites a derivation by the rules as a proof in ordinary axioms, after Theorem 1 of "Advancing ELK".

A fact that can be stated as an axiom becomes a line. Any other fact hands its premises on to the facts that use it,
and so does one that mentions a fresh name. A link for a chain is unfolded into a path of links for single properties.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from cervid.owl.terms import TermTable
from cervid.owl.vocabulary import Kind
from cervid.tasks.explanation import titles
from cervid.tasks.explanation.evidence import Evidence, Node
from cervid.tasks.explanation.graph import Derivation
from cervid.tasks.explanation.lines import ASSUMED, SUPPOSED, Line, Support, Wording, joined

# The relations whose facts are about classes and individuals. The others are about properties and data ranges.
STATED = ("subsumer", "decomposed", "link", "loop", "aims", "value", "everywhere", "converse")
# Halves of a rule, whose premises count as the rule's own.
_HALVES = ("propagation", "onward", "composition")


class _Edge(NamedTuple):
    """source ⊑ ∃role.target"""

    source: int
    target: int
    support: Support


class Rewriter:
    def __init__(self, terms: TermTable, evidence: Evidence, derivation: Derivation, goal: int) -> None:
        self._terms, self._wording = terms, Wording(terms)
        self._evidence, self._nodes, self._derivation, self._goal = evidence, evidence.nodes, derivation, goal
        self._found = {self._nodes[node]: node for node in derivation}
        self._support: dict[int, Support] = {}
        self._paths: dict[int, list[_Edge]] = {}
        self._lines: dict[int, Line] = {}  # by conclusion
        self._world = 0
        self._note_ranges()

    def proof(self, conclusion: int) -> Line:
        # Ranges go into the link that makes a successor, which is derived before they are used.
        for node in [*self._before_classes(), *self._derivation]:
            if node not in self._support:
                self._world = self._nodes[node].world
                self._support[node] = self._rewrite(node)
        premises = tuple(line for line in self._support[self._goal] if line not in (ASSUMED, SUPPOSED))
        if len(premises) == 1 and premises[0].conclusion == conclusion:
            return premises[0]
        return Line(
            conclusion, titles.closing(self._terms.kind(conclusion), self._is_absurd(), bool(premises)), premises
        )

    def _is_absurd(self) -> bool:
        """Whether the conclusion follows only because something is empty."""
        checks = (node for node in self._derivation if self._nodes[node].relation == "check")
        return any(self._nodes[self._premises(node)[0]].row != self._nodes[node].row for node in checks)

    def _before_classes(self) -> Iterator[int]:
        about_classes: set[int] = set()
        for node, inference in self._derivation.items():
            if self._nodes[node].relation in STATED or (inference and not about_classes.isdisjoint(inference.premises)):
                about_classes.add(node)
            else:
                yield node

    def _rule(self, node: int) -> str:
        inference = self._derivation[node]
        return inference.rule.name if inference and inference.rule else ""

    def _premises(self, node: int) -> list[int]:
        """With the halves of a rule put together again, also those that the planner made."""
        inference, found = self._derivation[node], []
        for premise in inference.premises if inference else ():
            relation = self._nodes[premise].relation
            found += self._premises(premise) if relation in _HALVES or "_part" in relation else [premise]
        return found

    def _of(self, premises: list[int], relation: str) -> list[int]:
        return [premise for premise in premises if self._nodes[premise].relation == relation]

    # Successors: D ⊓ ∃R⁻.⊤ is shown as D with those ranges of R that the proof uses.

    def _note_ranges(self) -> None:
        self._fillers: dict[int, int] = {}
        self._ranges: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for node in self._derivation:
            relation, row, world = self._nodes[node]
            if relation == "right_existential":
                stated = self._terms.parts(row[0])[1]
                if row[2] != stated and self._wording.as_class(row[2]) != stated:
                    self._fillers[row[2]] = stated
            elif self._rule(node) == "range":
                premises = self._premises(node)
                self._ranges[world, self._nodes[premises[0]].row[1]] += self._of(premises, "ranges")

    def _shown(self, concept: int) -> int:
        if concept not in self._fillers:
            return concept
        ranges = [self._nodes[node].row[1] for node in self._ranges[self._world, concept]]
        return self._wording.conjunction(self._fillers[concept], *ranges) if ranges else self._fillers[concept]

    # Facts.

    def _rewrite(self, node: int) -> Support:
        relation, row, _ = self._nodes[node]
        if relation == "axiom":
            return (self._lines.setdefault(row[0], Line(row[0])),)
        if relation == "assumed" or node in self._evidence.supposed:
            return (ASSUMED if relation == "assumed" else SUPPOSED,)
        rule, premises = self._rule(node), self._premises(node)
        if relation == "link":
            self._paths[node] = self._path(row, rule, premises)
            return joined(edge.support for edge in self._paths[node])
        if rule == "range" and self._nodes[premises[0]].row[1] in self._fillers:
            premises = premises[:1]
        support = joined(map(self._support.__getitem__, premises))
        if rule in ("existential+", "existential-reflexive"):
            support = self._existential(row, rule, premises)
        if relation not in STATED or rule in ("subsumer", "self-"):
            return support
        lower, upper = self._sides(relation, row)
        return self._line(lower, upper, titles.of_rule(rule), support)

    def _sides(self, relation: str, row: tuple[int, ...]) -> tuple[int, int]:
        if relation == "everywhere":
            return self._wording.thing, row[0]
        if relation == "loop":
            return row[0], self._wording.make(Kind.ObjectHasSelf, row[1])
        return row[0], self._shown(row[1]) if len(row) == 2 else self._wording.some(row[1], row[2])

    def _existential(self, row: tuple[int, ...], rule: str, premises: list[int]) -> Support:
        [filler] = self._of(premises, "subsumer")
        if rule == "existential-reflexive":
            [edge] = self._loops(self._of(premises, "reflexive")[0], row[0])
        else:
            [edge] = self._lifted(self._paths[self._of(premises, "link")[0]], self._of(premises, "subrole")[0])
        return joined((edge.support, self._support[filler]))

    def _line(self, lower: int, upper: int, title: str, support: Support) -> Support:
        premises = tuple(line for line in support if line is not ASSUMED)
        if not premises or SUPPOSED in premises:
            return support
        hypothesis = self._evidence.hypotheses[self._world]
        is_conditional = ASSUMED in support and lower != hypothesis
        lower = self._shown(lower)
        if is_conditional and hypothesis is not None:
            lower = self._wording.provided(lower, hypothesis)
        elif lower == upper or upper == self._wording.thing:
            return ()
        conclusion = self._wording.inclusion(lower, upper)
        if self._wording.has_fresh_name(conclusion):
            return support
        line = self._lines.setdefault(conclusion, Line(conclusion, title, premises))
        return (line, ASSUMED) if is_conditional else (line,)

    # Paths.

    def _edge(self, source: int, role: int, target: int, title: str, support: Support) -> _Edge:
        return _Edge(source, target, self._line(source, self._wording.some(role, self._shown(target)), title, support))

    def _path(self, row: tuple[int, ...], rule: str, premises: list[int]) -> list[_Edge]:
        source, role, target = row
        if rule == "chain":
            links, inclusions = self._of(premises, "link"), self._of(premises, "subrole")
            return [edge for n in (0, 1) for edge in self._lifted(self._paths[links[n]], inclusions[n])]
        support = joined(map(self._support.__getitem__, premises))
        if rule != "existential-":
            return [self._edge(source, role, target, titles.of_rule(rule), support)]
        if ranges := self._ranges[self._world, target] if target in self._fillers else []:
            return [
                self._edge(
                    source, role, target, titles.RANGE, joined((support, *map(self._support.__getitem__, ranges)))
                )
            ]
        return [_Edge(source, target, support)]

    def _lifted(self, path: list[_Edge], inclusion: int) -> list[_Edge]:
        """Makes a path for ρ₁ into one for ρ₂, along the derivation of ρ₁ ⊑ ρ₂."""
        steps = []
        while earlier := self._of(premises := self._premises(inclusion), "subrole"):
            steps.append((inclusion, premises))
            inclusion = earlier[0]
        for node, premises in reversed(steps):
            if self._rule(node) == "role-told":
                path = self._collapsed(path, self._of(premises, "told_subrole")[0])
            elif self._rule(node) == "role-skip-left":
                path = self._loops(self._of(premises, "reflexive")[0], path[0].source) + path
            else:
                path = path + self._loops(self._of(premises, "reflexive")[0], path[-1].target)
        return path

    def _collapsed(self, path: list[_Edge], told: int) -> list[_Edge]:
        support = joined((*(edge.support for edge in path), self._support[told]))
        title = titles.CHAIN if len(path) > 1 else titles.SUBPROPERTY
        return [self._edge(path[0].source, self._nodes[told].row[1], path[-1].target, title, support)]

    def _loops(self, reflexive: int, concept: int) -> list[_Edge]:
        """A path from the concept to itself, along the derivation of ε ⊑ ρ."""
        inclusions = []
        while told := self._of(premises := self._premises(reflexive), "told_subrole"):
            inclusions += told
            [reflexive] = self._of(premises, "reflexive")
        if chains := self._of(premises, "chain"):
            _, (_, *halves), world = self._nodes[chains[0]]
            nodes = (self._found[Node("reflexive", (half,), world)] for half in halves)
            path = [edge for node in nodes for edge in self._loops(node, concept)]
        else:
            path = [
                self._edge(concept, self._nodes[reflexive].row[0], concept, titles.REFLEXIVE, self._support[reflexive])
            ]
        for told_node in reversed(inclusions):
            path = self._collapsed(path, told_node)
        return path
