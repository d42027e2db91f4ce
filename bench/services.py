"""Times realisation beside ELK, queries, and what the rest of the profile costs EL-GALEN: python -m bench.services"""

from __future__ import annotations

import re
import sys
from functools import cache, partial
from random import Random
from statistics import median

import cervid
from bench.harness import Workspace, argument_parser, in_turns, print_table, stopwatch, timed, workspace
from cervid.rules import FOLDER

_QUERIES = 50


def realisation(space: Workspace, runs: int) -> tuple[float, float, bool]:
    """ELK misses some types here, so we must have all of its types and may have more."""
    path, out = space.copies("owl2bench-el-1.ofn", 10), space.scratch / "elk.txt"
    ontology = cervid.load(path)
    times: list[float] = []
    for _ in range(runs):
        with stopwatch(times):
            realization = cervid.Reasoner(ontology).realization()
    timed(space.oracle("elk-types", path), out)
    claims = (line.split("\t") for line in out.read_text(encoding="utf-8").splitlines())
    instances = cache(lambda name: set(realization.instances(name)))
    agrees = all(individual in instances(name) for individual, _, name in claims)
    timed(space.java("ElkTimes.java", out, path, "realize", min(runs, 3) + 1))
    return min(times), min(map(float, out.read_text().split())), agrees


def queries(space: Workspace) -> tuple[float, float, bool]:
    """Each query is the definition of a random class, with a conjunct more so that the ontology does not have it."""
    path = space.copies("galen-el.ofn", 13)
    definitions = re.findall(r"^EquivalentClasses\((\S+) (ObjectIntersectionOf.*)\)$", path.read_text(), re.MULTILINE)
    reasoner, agrees = cervid.Reasoner(cervid.load(path)), True
    times: list[float] = []
    taxonomy = reasoner.taxonomy()
    classification = sum(reasoner.seconds.values())
    for name, meaning in Random(0).sample(definitions, _QUERIES):
        with stopwatch(times):
            answer = reasoner.query(f"ObjectIntersectionOf(owl:Thing {meaning})")
            found = answer.superclasses(direct=True), answer.subclasses(direct=True)
        agrees &= found == (taxonomy.parents(name), taxonomy.children(name))
    return median(times), classification, agrees


def cost_of_the_profile(space: Workspace, runs: int) -> tuple[float, float, bool]:
    bare = space.scratch / "bare.dl"
    bare.write_text((FOLDER / "det-defn.dl").read_text(encoding="utf-8").replace('.include "profile.dl"', ""), "utf-8")
    ontology, taxonomies = cervid.load(space.corpus("galen-el.ofn")), {}

    def seconds(rules: str) -> float:
        reasoner = cervid.Reasoner(ontology, rules=rules)  # parsing the file is not timed
        times: list[float] = []
        with stopwatch(times):
            taxonomies[rules] = reasoner.taxonomy()
        return times[0]

    ours, _, ratio = in_turns(partial(seconds, "det-defn"), partial(seconds, str(bare)), 20 * runs)
    return ours, ours / ratio, taxonomies["det-defn"] == taxonomies[str(bare)]


def main() -> int:
    options = argument_parser(__doc__).parse_args()
    with workspace(options.shared) as space:
        results = {
            ("realise OWL2Bench x10", "warm ELK"): realisation(space, options.runs),
            ("a query on GALEN x13, median", "the classification"): queries(space),
            ("classify EL-GALEN", "the rules without profile.dl"): cost_of_the_profile(space, options.runs),
        }
    rows = [
        (task, f"{ours:.3g}", other, f"{theirs:.3g} ({theirs / ours:.3g}×)", "same" if agrees else "DIFFERS")
        for (task, other), (ours, theirs, agrees) in results.items()
    ]
    print_table(("task", "s", "beside", "s", "answer"), rows)
    return int(any(row[-1] != "same" for row in rows))


if __name__ == "__main__":
    sys.exit(main())
