"""How the time grows with fewer threads and with more input: python -m bench.scaling"""

from __future__ import annotations

import sys
from functools import partial

import cervid
from bench.classify import INPUTS
from bench.harness import argument_parser, in_turns, print_table, workspace


def seconds(ontology: cervid.Ontology, threads: int, *stages: str) -> float:
    reasoner = cervid.Reasoner(ontology, threads=threads)
    reasoner.taxonomy()
    return sum(reasoner.seconds[stage] for stage in stages)


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--inputs", nargs="*", choices=INPUTS, default=list(INPUTS))
    options, rows = parser.parse_args(), []
    with workspace(options.shared) as space:
        for title in options.inputs:
            ontology = cervid.load(INPUTS[title](space))
            one, two = (partial(seconds, ontology, threads, "evaluate") for threads in (1, 2))
            turns = options.runs * (8 if two() < 1 else 1)  # short runs vary more
            rows.append((f"evaluating {title}: one thread, two", *in_turns(one, two, turns)))
        copies = (cervid.load(space.copies("galen-el.ofn", count)) for count in (10, 1))
        large, small = (partial(seconds, ontology, 2, "compile", "evaluate", "reduce") for ontology in copies)
        rows.append(("reasoning: GALEN x10, x1", *in_turns(large, small, 3 * options.runs)))
    print_table(("what", "first, s", "second, s", "ratio"), [(what, *(f"{n:.3g}" for n in row)) for what, *row in rows])
    return 0


if __name__ == "__main__":
    sys.exit(main())
