"""Generates an ontology with the shape of SNOMED CT: python -m bench.snomed_shaped [CLASSES] > out.ofn

Copies of GALEN share nothing, which flatters any reasoner. Here all classes hang in one hierarchy. A few branches, such
as body structures, are plain vocabularies. The others refine their parents' role groups with narrower values from
those vocabularies, so that the fully defined classes, a third of all, get parents that nobody stated.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from random import Random
from typing import NamedTuple


class Branch(NamedTuple):
    share: float  # of all classes
    defined: float  # the share of its classes that are fully defined
    attributes: tuple[tuple[str, str], ...] = ()  # each with the branch that has its values


BRANCHES = {
    "Body": Branch(0.11, 0),
    "Organism": Branch(0.10, 0),
    "Substance": Branch(0.08, 0),
    "Qualifier": Branch(0.04, 0),
    "Morphology": Branch(0.02, 0),
    "Device": Branch(0.04, 0),
    "Product": Branch(
        0.08, 0.75, (("ingredient", "Substance"), ("preciseIngredient", "Substance"), ("form", "Qualifier"))
    ),
    "Procedure": Branch(
        0.18, 0.61, (("procedureSite", "Body"), ("method", "Qualifier"), ("directSite", "Body"), ("using", "Device"))
    ),
    "Finding": Branch(
        0.35,
        0.62,
        (
            ("site", "Body"),
            ("morphology", "Morphology"),
            ("agent", "Organism"),
            ("agent", "Substance"),
            ("after", "Procedure"),
        ),
    ),
}
_PROPERTY_AXIOMS = (
    "SubObjectPropertyOf(:preciseIngredient :ingredient)",
    "SubObjectPropertyOf(:directSite :procedureSite)",
    "SubObjectPropertyOf(:agent :associatedWith)",
    "SubObjectPropertyOf(:after :associatedWith)",
    "SubObjectPropertyOf(ObjectPropertyChain(:ingredient :modificationOf) :ingredient)",
    "SubObjectPropertyOf(ObjectPropertyChain(:agent :modificationOf) :agent)",
    "TransitiveObjectProperty(:modificationOf)",
    "TransitiveObjectProperty(:partOf)",
)
_SELF_REFERENCES = {"Body": ("partOf", 0.1), "Substance": ("modificationOf", 0.15)}

_Pair = tuple[str, str, int]  # an attribute, and its value's branch and number
_Groups = tuple[tuple[_Pair, ...], ...]


class _Generator:
    def __init__(self, classes: int, seed: int) -> None:
        self._random, self._classes = Random(seed), classes
        self._children: dict[str, list[list[int]]] = {}

    def axioms(self) -> Iterator[str]:
        yield from _PROPERTY_AXIOMS
        for name, branch in BRANCHES.items():
            yield f"SubClassOf(:{name}0 :Concept)"
            yield from self._branch(name, branch)

    def _branch(self, name: str, branch: Branch) -> Iterator[str]:
        random, children = self._random, self._children.setdefault(name, [[]])
        groups: list[_Groups] = [()]
        parents, primitives = [0], [0]  # by class: its first parent, and its nearest ancestor that is not defined
        for number in range(1, max(2, round(self._classes * branch.share))):
            parent = int(number * random.random() ** 1.3)
            children[parent].append(number)
            children.append([])
            parents.append(parent)
            attempts = (self._refined(groups[parent], branch) for _ in range(5 if branch.attributes else 0))
            groups.append(next((refined for refined in attempts if refined != groups[parent]), groups[parent]))
            is_defined = random.random() < branch.defined and groups[number] != groups[parent]
            primitives.append(primitives[parent] if is_defined else number)
            parts = [f":{name}{primitives[parent] if is_defined else parent}", *map(_group_text, groups[number])]
            if not is_defined and random.random() < 0.25:  # a second parent, from near the first
                parts.append(f":{name}{random.choice(children[parents[parents[parent]]][:-1] or [parent])}")
            if name in _SELF_REFERENCES and random.random() < _SELF_REFERENCES[name][1]:
                parts.append(f"ObjectSomeValuesFrom(:{_SELF_REFERENCES[name][0]} :{name}{random.randrange(number)})")
            if name == "Product" and random.random() < 0.3:
                strength = random.choice((1, 2.5, 5, 10, 50)) * random.randint(1, 9)
                parts.append(f'DataHasValue(:strength "{strength:g}"^^xsd:decimal)')
            parts = list(dict.fromkeys(parts))
            meaning = parts[0] if len(parts) == 1 else f"ObjectIntersectionOf({' '.join(parts)})"
            yield f"{'EquivalentClasses' if is_defined else 'SubClassOf'}(:{name}{number} {meaning})"

    def _refined(self, inherited: _Groups, branch: Branch) -> _Groups:
        """Narrows a value, adds an attribute to a group, or starts a group."""
        random, roll = self._random, self._random.random()
        groups = [list(group) for group in inherited]
        attribute, values = random.choice(branch.attributes)
        fresh = (attribute, values, int(len(self._children[values]) * random.random() ** 3))
        if not groups or (roll < 0.04 and len(groups) < 3):
            groups.append([fresh])
        else:
            group = random.choice(groups)
            attribute, values, value = group[position := random.randrange(len(group))]
            if (narrower := self._children[values][value]) and (roll < 0.8 or len(group) > 2):
                group[position] = (attribute, values, random.choice(narrower))
            elif all(pair[0] != fresh[0] for pair in group):
                group.append(fresh)
        return tuple(map(tuple, groups))


def _group_text(group: tuple[_Pair, ...]) -> str:
    pairs = [f"ObjectSomeValuesFrom(:{attribute} :{branch}{value})" for attribute, branch, value in group]
    inner = pairs[0] if len(pairs) == 1 else f"ObjectIntersectionOf({' '.join(pairs)})"
    return f"ObjectSomeValuesFrom(:roleGroup {inner})"


def snomed_shaped(classes: int = 350_000, seed: int = 0) -> Iterator[str]:
    yield "Prefix(:=<http://example.org/shaped/>)\nPrefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)\n"
    yield "Ontology(<http://example.org/shaped>\n"
    yield from (axiom + "\n" for axiom in _Generator(classes, seed).axioms())
    yield ")\n"


if __name__ == "__main__":
    sys.stdout.writelines(snomed_shaped(*map(int, sys.argv[1:2])))
