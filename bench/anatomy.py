"""Generates an anatomy-like ontology that is heavy in role chains: python -m bench.anatomy [PARTS [SEED]]

Body parts form a deep partonomy, in which some have two wholes. Lesions are located in parts, and
defined classes collect the parts and the lesions of a whole, which takes chains of many links.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from random import Random

_ROLE_AXIOMS = (
    "SubObjectPropertyOf(:regionalPartOf :partOf)",
    "SubObjectPropertyOf(:constitutionalPartOf :partOf)",
    "TransitiveObjectProperty(:partOf)",
    "TransitiveObjectProperty(:regionalPartOf)",
    "TransitiveObjectProperty(:constitutionalPartOf)",
    "SubObjectPropertyOf(ObjectPropertyChain(:locatedIn :partOf) :locatedIn)",
    "SubObjectPropertyOf(ObjectPropertyChain(:supplies :partOf) :supplies)",
)
_TISSUES, _LESIONS = 40, 12


def anatomy(parts: int = 6000, seed: int = 0) -> str:
    axioms = "\n".join((*_ROLE_AXIOMS, *_class_axioms(parts, Random(seed))))
    return f"Prefix(:=<http://example.org/anatomy#>)\nOntology(\n{axioms}\n)\n"


def _class_axioms(parts: int, random: Random) -> Iterator[str]:
    def definition(name: str, genus: str, role: str, part: int) -> str:
        return f"EquivalentClasses(:{name} ObjectIntersectionOf(:{genus} ObjectSomeValuesFrom(:{role} :Part{part})))"

    yield from (f"SubClassOf(:Tissue{n} :Structure)" for n in range(_TISSUES))
    yield from (f"SubClassOf(:Lesion{n} :Lesion)" for n in range(_LESIONS))
    for part in range(1, parts):
        yield f"SubClassOf(:Part{part} :Tissue{random.randrange(_TISSUES)})"
        # Wholes come from the upper half of the older parts, so the depth grows with the logarithm.
        for _ in range(1 + (random.random() < 0.25)):
            role = random.choice(("regionalPartOf", "constitutionalPartOf"))
            yield f"SubClassOf(:Part{part} ObjectSomeValuesFrom(:{role} :Part{random.randrange(part // 2, part)}))"
        if random.random() < 0.1:
            yield f"SubClassOf(:Part{part} ObjectSomeValuesFrom(:supplies :Part{random.randrange(parts)}))"
        if random.random() < 0.3:
            yield definition(f"StructureOf{part}", "Structure", "partOf", part)
        if random.random() < 0.5:
            yield definition(f"Disorder{part}", f"Lesion{random.randrange(_LESIONS)}", "locatedIn", part)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", type=int, nargs="?", default=6000)
    parser.add_argument("seed", type=int, nargs="?", default=0)
    print(anatomy(**vars(parser.parse_args())), end="")
