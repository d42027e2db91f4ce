"""A taxonomy and a realisation as one set: all pairs of a class or an individual and a class above it."""

import cervid

from .el_ontologies import CLASSES

Pair = tuple[str, str]
THING, NOTHING = "owl:Thing", "owl:Nothing"
INCONSISTENT = (THING, NOTHING)


def curie(iri):
    return iri.replace("http://example.org/", ":").replace("http://www.w3.org/2002/07/owl#", "owl:")


def entailed_pairs(rows: list[list[str]]) -> set[Pair]:
    """From rows of subject, predicate and object, or the one row `inconsistent`."""
    if ["inconsistent"] in rows:
        return {INCONSISTENT}
    above = {NOTHING: set(CLASSES)}
    for subject, predicate, target in (map(curie, row) for row in rows):
        above.setdefault(subject, set()).add(target)
        if predicate == "equivalentTo" and target == THING:
            above.setdefault(THING, set()).add(subject)
    for middle, uppers in above.items():
        for reached in above.values():
            if middle in reached:
                reached |= uppers
    return {(name, upper) for name in above.keys() - {NOTHING} for upper in above[name] - {name, THING}}


def found_pairs(reasoner: cervid.Reasoner) -> set[Pair]:
    if not reasoner.is_consistent():
        return {INCONSISTENT}
    results = (reasoner.taxonomy(), reasoner.realization())
    return entailed_pairs([row for result in results for row in result.to_frame().to_numpy().tolist()])
