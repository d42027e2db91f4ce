"""ELASTIQ's experiment: ten relaxed queries over GO with annotated individuals. python -m bench.similarity"""

from __future__ import annotations

import resource
import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter, process_time
from typing import NamedTuple

import cervid
from bench.harness import Workspace, argument_parser, print_table, timed, workspace

_THRESHOLD = 0.333
# The number of names in each query, and its depth. The paper gives those of the first and the last.
_SHAPES = ((6, 2), (10, 2), (17, 2), (29, 3), (49, 3), (82, 3), (139, 4), (235, 4), (397, 5), (670, 5))
_QUERY_CLASSES = 1000
_OBO = "http://purl.obolibrary.org/obo/"
_ROLES = [f"<{_OBO}{name}>" for name in ("BFO_0000050", "BFO_0000051", "RO_0002211", "BFO_0000066")]


class Times(NamedTuple):
    wall: float
    cpu: float


class Run(NamedTuple):
    model: Times  # reasoning included
    queries: list[Times]
    answers: list[int]
    megabytes: float


def expression(random: Random, classes: list[str], size: int, depth: int) -> str:
    """With exactly `size` class and property names."""
    conjuncts: list[str] = []
    while size:
        taken = random.randint(2, size) if depth and size > 1 and (conjuncts or size == 2) else 1
        if taken > 1:
            filler = expression(random, classes, taken - 1, depth - 1)
            conjuncts.append(f"ObjectSomeValuesFrom({random.choice(_ROLES)} {filler})")
        else:
            conjuncts.append(f"<{random.choice(classes)}>")
        size -= taken
    return f"ObjectIntersectionOf({' '.join(conjuncts)})" if conjuncts[1:] else conjuncts[0]


def annotated(described: str) -> str:
    return f"ObjectSomeValuesFrom(<urn:bench:is_a> {described})"


def knowledge_base(go: cervid.Ontology, individuals: int) -> Iterator[str]:
    """As the paper describes its data: each individual is an ∃is_a.C, for a small C of depth at most 2."""
    random, classes = Random(0), go.classes
    yield "Ontology(\n"
    # Random annotations would break the few disjointness axioms.
    yield from (f"{axiom}\n" for axiom in go.axioms(logical_only=True) if axiom.type != "DisjointClasses")
    for number in range(individuals):
        described = expression(random, classes, random.randint(1, 6), 2)
        yield f"ClassAssertion({annotated(described)} <urn:bench:gene{number}>)\n"
    yield ")\n"


def ask(path: Path, queries: list[str]) -> Run:
    warnings.filterwarnings("ignore", "the ontology says nothing of")  # obsolete classes are in no logical axiom
    reasoner = cervid.Reasoner(cervid.load(path))
    times, answers = [], []
    for query in ("owl:Thing", *queries):  # the first builds the model
        wall, cpu = perf_counter(), process_time()
        answers.append(len(reasoner.relaxed_instances(query, threshold=_THRESHOLD).individuals))
        times.append(Times(perf_counter() - wall, process_time() - cpu))
    return Run(times[0], times[1:], answers[1:], resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)


def warm_elk(space: Workspace, path: Path, runs: int) -> float:
    out = space.scratch / "elk.txt"
    timed(space.java("ElkTimes.java", out, path, "realize", runs + 1))
    return min(map(float, out.read_text().split()))


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--individuals", type=int, nargs="+", default=[30_000, 100_000, 300_000])
    parser.set_defaults(runs=2)
    options, runs = parser.parse_args(), {}
    with workspace(options.shared) as space:
        go, random = cervid.load(space.corpus("go-2013-07.obo")), Random(1)
        classes = random.sample(go.classes, _QUERY_CLASSES)
        queries = [annotated(expression(random, classes, *shape)) for shape in _SHAPES]
        for count in sorted(options.individuals):
            path = space.generated(f"go-{count}.ofn", knowledge_base(go, count))
            with ProcessPoolExecutor(1, get_context("spawn")) as process:  # for a peak of memory of its own
                runs[count] = process.submit(ask, path, queries).result()
        report(runs)
        elk, ours = warm_elk(space, path, options.runs), median(times.wall for times in runs[count].queries)
    print(f"\nWarm ELK realises {count:,} individuals in {elk:.3g} s, {elk / ours:.3g} times the median query.")
    return 0


def report(runs: dict[int, Run]) -> None:
    def both(times: list[Times]) -> str:
        return f"{median(t.cpu for t in times):.3g} ({median(t.wall for t in times):.3g})"

    rows = [
        (f"{count:,}", both([run.model]), both(run.queries), both([max(run.queries)]), f"{run.megabytes:,.0f}")
        for count, run in runs.items()
    ]
    print_table(("individuals", "model: CPU s (wall)", "median query", "slowest query", "peak MB"), rows)
    print()
    largest = runs[max(runs)]
    by_query = zip(_SHAPES, largest.queries, largest.answers, strict=True)
    print_table(
        ("size", "depth at most", "CPU s (wall)", "answers"), [(*s, both([t]), f"{n:,}") for s, t, n in by_query]
    )


if __name__ == "__main__":
    sys.exit(main())
