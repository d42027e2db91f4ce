"""ELASTIQ's definitions as they stand, with every subset tried.

A concept is a frozenset of conjuncts, each a name or a pair of a role and a concept. An element of a model is a concept
or an individual's name.
"""

from itertools import chain, combinations


class Model:
    """The canonical model (Definition 1), by applying the axioms until nothing is new."""

    def __init__(self, inclusions, concepts=(), types=(), relations=(), role_inclusions=()):
        """`role_inclusions` has pairs of a tuple of roles, which may be empty, and a role."""
        self.names, self.edges = {}, {}
        for concept in concepts:
            self._impose(concept, concept)
        for individual, concept in types:
            self._impose(individual, concept)
        for one, role, other in relations:
            self._impose(other, frozenset())
            self._impose(one, frozenset())
            self.edges[one].add((role, other))
        size = None
        while size != (size := sum(1 + len(self.names[e]) + len(self.edges[e]) for e in self.names)):
            for element in list(self.names):
                for lower, upper in inclusions:
                    if self.is_in(element, lower):
                        self._impose(element, upper)
                for roles, wider in role_inclusions:
                    ends = {element}
                    for role in roles:
                        ends = {target for end in ends for r, target in self.edges[end] if r == role}
                    self.edges[element] |= {(wider, end) for end in ends}
        self._normalize()

    def _impose(self, element, concept):
        self.names.setdefault(element, set())
        self.edges.setdefault(element, set())
        for conjunct in concept:
            if isinstance(conjunct, str):
                self.names[element].add(conjunct)
            else:
                self.edges[element].add(conjunct)
                self._impose(conjunct[1], conjunct[1])

    def is_in(self, element, concept):
        return all(
            conjunct in self.names[element]
            if isinstance(conjunct, str)
            else any(role == conjunct[0] and self.is_in(end, conjunct[1]) for role, end in self.edges[element])
            for conjunct in concept
        )

    def _normalize(self):
        below = {(b, c) for b in self.names for c in self.names if self.names[b] <= self.names[c]}
        while broken := {
            (b, c)
            for b, c in below
            if not all(any(r == s and (x, y) in below for s, y in self.edges[c]) for r, x in self.edges[b])
        }:
            below -= broken
        for edges in self.edges.values():
            for role, b in list(edges):
                if any(role == other and b != c and (b, c) in below for other, c in edges):
                    edges.remove((role, b))

    def features(self, element):
        return [*((name, None) for name in self.names[element]), *self.edges[element]]


def subsets(items):
    return chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))


def similarities(left, right, starts, *, maximal, discount=0.8, weights=None, similar=None):
    """Definition 3 or, if `maximal`, Equation 1, iterated from 0."""
    weights, similar = weights or {}, similar or {}

    def primitive(x, y):
        return 1 if x == y else similar.get((x, y), similar.get((y, x), 0))

    def score(mine, theirs):
        if (mine[1] is None) != (theirs[1] is None) or not (alike := primitive(mine[0], theirs[0])):
            return 0
        return alike if mine[1] is None else alike * (1 - discount + discount * values[mine[1], theirs[1]])

    def quotient(mine, theirs, scores):
        forth = sum(weights.get(x[0], 1) * max((scores[x, y] for y in theirs), default=0) for x in mine)
        back = sum(weights.get(y[0], 1) * max((scores[x, y] for x in mine), default=0) for y in theirs)
        total = sum(weights.get(x[0], 1) for x in (*mine, *theirs))
        return (forth + back) / total if total else 1

    def equation(p, q):
        mine, theirs = left.features(p), right.features(q)
        scores = {(x, y): score(x, y) for x in mine for y in theirs}
        return max(quotient(mine, some, scores) for some in (subsets(theirs) if maximal else [theirs]))

    values, pending = {}, list(starts)
    while pending:
        p, q = pair = pending.pop()
        if pair not in values:
            values[pair] = 0
            pending += [(x, y) for r, x in left.edges[p] for s, y in right.edges[q] if primitive(r, s)]
    while True:
        before, values = values, {pair: equation(*pair) for pair in values}
        if all(values[pair] - before[pair] < 1e-8 for pair in values):
            return [values[pair] for pair in starts]
