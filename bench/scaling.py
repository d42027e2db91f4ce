"""How the time grows with fewer threads and with more input: python -m bench.scaling"""

from __future__ import annotations

import sys
from collections.abc import Sequence

import cervid
from bench.classify import INPUTS
from bench.harness import argument_parser, print_table, workspace


def least_seconds(cases: Sequence[tuple[cervid.Ontology, int]], stages: Sequence[str], runs: int) -> list[float]:
    """For each ontology and number of threads. They take turns, so that a slow spell of the machine hits all."""
    times: list[list[float]] = [[] for _ in cases]
    for _ in range(runs):
        for (ontology, threads), found in zip(cases, times, strict=True):
            reasoner = cervid.Reasoner(ontology, threads=threads)
            reasoner.taxonomy()
            found.append(sum(reasoner.seconds[stage] for stage in stages))
    return list(map(min, times))


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--inputs", nargs="*", choices=INPUTS, default=["EL-GALEN", "GALEN-x13", "SNOMED-shaped"])
    options, rows = parser.parse_args(), []
    with workspace(options.shared) as space:
        for title in options.inputs:
            ontology = cervid.load(INPUTS[title](space))
            one, two = least_seconds([(ontology, 1), (ontology, 2)], ["evaluate"], options.runs)
            rows.append((f"evaluating {title}: one thread, two", f"{one:.3g}", f"{two:.3g}", f"{one / two:.2f}"))
        cases = [(cervid.load(space.copies("galen-el.ofn", count)), 2) for count in (10, 1)]
        large, small = least_seconds(cases, ["compile", "evaluate", "reduce"], options.runs)
        rows.append(("reasoning: GALEN x10, x1", f"{large:.3g}", f"{small:.3g}", f"{large / small:.1f}"))
    print_table(("what", "first, s", "second, s", "ratio"), rows)
    return 0


if __name__ == "__main__":
    sys.exit(main())
