"""Checks axioms of ALCH against a finite interpretation, straight from the semantics."""

import re
from collections import defaultdict
from itertools import combinations

OWL = "http://www.w3.org/2002/07/owl#"


def parse(text, namespace):
    """Functional syntax as nested lists, each with its keyword first."""
    stack = [[]]
    for token in re.findall(r"<[^>]*>|\w+\(|\)|[^\s()]+", text):
        if token.endswith("("):
            stack.append([token[:-1]])
        elif token == ")":
            stack[-2].append(stack.pop())
        else:
            stack[-1].append(re.sub("^:", namespace, re.sub("^owl:", OWL, token.strip("<>"))))
    return stack[0][0]


class Interpretation:
    """From rows of subject, predicate and object."""

    def __init__(self, rows, namespace=""):
        self.namespace, self.members, self.pairs = namespace, defaultdict(set), defaultdict(set)
        for subject, predicate, target in rows:
            if predicate == "type":
                self.members[target].add(subject)
            else:
                self.pairs[predicate].add((subject, target))
        self.domain = self.members[OWL + "Thing"]
        assert self.domain
        assert not self.members[OWL + "Nothing"]
        assert {end for row in rows for end in (row[:1] if row[1] == "type" else row[::2])} == self.domain
        for one, other in self.pairs[OWL + "sameAs"]:
            assert {row[1:] for row in rows if row[0] == one and row[1] != OWL + "sameAs"} <= {
                row[1:] for row in rows if row[0] == other
            }

    def extension(self, expression):
        match expression:
            case str(name):
                return self.members[name]
            case ["ObjectIntersectionOf", *parts]:
                return set.intersection(*map(self.extension, parts))
            case ["ObjectUnionOf", *parts]:
                return set.union(*map(self.extension, parts))
            case ["ObjectComplementOf", part]:
                return self.domain - self.extension(part)
            case ["ObjectSomeValuesFrom", role, filler]:
                inside = self.extension(filler)
                return {subject for subject, target in self.pairs[role] if target in inside}
            case ["ObjectAllValuesFrom", role, filler]:
                inside = self.extension(filler)
                return self.domain - {subject for subject, target in self.pairs[role] if target not in inside}
        raise ValueError(expression)

    def satisfies(self, text):
        of, same = self.extension, self.pairs[OWL + "sameAs"]
        match parse(text, self.namespace):
            case ["SubClassOf", lower, upper]:
                return of(lower) <= of(upper)
            case ["EquivalentClasses", first, *others]:
                return all(of(first) == of(other) for other in others)
            case ["DisjointClasses", *parts]:
                return not any(of(one) & of(other) for one, other in combinations(parts, 2))
            case ["DisjointUnion", whole, *parts]:
                return of(whole) == of(["ObjectUnionOf", *parts]) and len(of(whole)) == sum(len(of(p)) for p in parts)
            case ["SubObjectPropertyOf", lower, upper]:
                return self.pairs[lower] <= self.pairs[upper]
            case ["EquivalentObjectProperties", first, *others]:
                return all(self.pairs[first] == self.pairs[other] for other in others)
            case ["ObjectPropertyDomain", role, expression]:
                return {subject for subject, _ in self.pairs[role]} <= of(expression)
            case ["ObjectPropertyRange", role, expression]:
                return {target for _, target in self.pairs[role]} <= of(expression)
            case ["ClassAssertion", expression, individual]:
                return individual in of(expression)
            case ["ObjectPropertyAssertion", role, *pair]:
                return tuple(pair) in self.pairs[role]
            case ["NegativeObjectPropertyAssertion", role, *pair]:
                return tuple(pair) not in self.pairs[role]
            case ["SameIndividual", *names]:
                return all(one == other or (one, other) in same for one, other in combinations(names, 2))
            case ["DifferentIndividuals", *names]:
                return not any(one == other or (one, other) in same for one, other in combinations(names, 2))
        raise ValueError(text)
