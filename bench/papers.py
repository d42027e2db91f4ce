"""Repeats the experiments of "Advancing ELK" and of the ELepHant paper: python -m bench.papers

docs/variants.md says how the three ways to count relate to the papers' figures. Only on EL-GALEN is
the ontology the paper's own; elsewhere the ratios can be compared, and the counts cannot.
"""

from __future__ import annotations

import io
import re
import sys
from collections.abc import Callable, Mapping
from typing import NamedTuple

import cervid
from bench.anatomy import anatomy
from bench.harness import Workspace, argument_parser, print_table, workspace
from cervid.rules import rule_file

# The rules that the papers' figures have, by our names.
_CALCULUS = (
    *("init", "init-told", "top", "told", "conjunction-", "conjunction+", "existential-", "existential+"),
    *("chain", "bottom", "disjoint", "definition-", "definition+"),
)
_HEADER = (
    *("run", "paper: inferences", "paper: derived", "stored: inferences", "stored: derived"),
    *("calculus: inferences", "calculus: axioms", "[chain]", "all: total", "all: unique", "paper: time", "CPU time"),
)


class Run(NamedTuple):
    rules: str
    # The paper's inferences, derived subsumptions and milliseconds.
    published: tuple[str, str, int] | None = None
    schedule: str = "stack"


def _counts(result: cervid.Comparison, run: str) -> list[int]:
    inferences = result.rules.set_index(["run", "rule"])["inferences"][run]
    facts = result.relations.set_index(["run", "relation"])["facts"][run]
    calculus, axioms = sum(inferences.get(name, 0) for name in _CALCULUS), facts["subsumer"] + facts["link"]
    # Each of these facts is derived once. Only a deterministic strategy has to keep `decomposed` apart.
    copies = facts["propagation"] + facts["onward"] + (0 if "first" in facts else facts["decomposed"])
    return [calculus + copies, axioms + copies, calculus, axioms, inferences["chain"]]


def experiment(title: str, ontology: cervid.Ontology, runs: Mapping[str, Run], repeat: int) -> bool:
    """Prints a table, and says whether the taxonomies agree."""
    rules, schedules = [run.rules for run in runs.values()], [run.schedule for run in runs.values()]
    result = cervid.compare(ontology, rules, schedules=schedules, threads=1, repeat=repeat)
    found = {(row["rules"], row["schedule"]): row for row in result.summary.to_dict("records")}
    first, rows = next(iter(runs.values())), []
    unit = found[first.rules, first.schedule]["cpu_seconds"]
    for name, run in runs.items():
        ours, theirs, base = found[run.rules, run.schedule], run.published, first.published
        *published, time = (*theirs[:2], f"{theirs[2] / base[2]:.2f}") if theirs and base else ("", "", "")
        counts = (*_counts(result, ours["run"]), ours["total_derivations"], ours["unique_derivations"])
        rows.append((name, *published, *(f"{count:,}" for count in counts), time, f"{ours['cpu_seconds'] / unit:.2f}"))
    verdict = "agree" if result.agree else "DIFFER"
    print(f"\n{title}: {len(ontology.classes):,} classes; the taxonomies {verdict}; 1.00 is {unit:.3f} s\n")
    print_table(_HEADER, rows)
    return result.agree


def _compositions(space: Workspace, on: tuple[str, str, int], off: tuple[str, str, int]) -> dict[str, Run]:
    """The paper's Table 2 is measured with its non-deterministic strategy, so we run it with both."""
    unoptimised = space.scratch / "nondet-all-compositions.dl"
    rule = "// [role-composition]\ncomposition(s, q, both) :- chain(both, r, rest), subrole(s, r), subrole(q, rest)."
    text = rule_file("nondet").read_text(encoding="utf-8")
    unoptimised.write_text(text.replace('.include "left-linear.dl"', rule), encoding="utf-8")
    return {
        "nondet, on": Run("nondet", on),
        "nondet, off": Run(str(unoptimised), off),
        "det-defn (on)": Run("det-defn"),
        "all-compositions (off)": Run("all-compositions"),
    }


def _like_go1(space: Workspace) -> cervid.Ontology:
    """GO1 has inclusions, one transitive role, and no definitions. This cuts a later GO down to that."""
    terms = space.corpus("go-2013-07.obo").read_text(encoding="utf-8").partition("[Typedef]")[0]
    kept = re.findall(r"^(?:format-version:|ontology:|\[Term\]|id:|is_a:|relationship: part_of ).*", terms, re.M)
    return cervid.load(io.StringIO("\n".join((*kept, "[Typedef]", "id: part_of", "is_transitive: true", ""))))


_STRATEGIES = {
    "nondet": Run("nondet", ("2.1M", "1.5M", 959)),
    "det": Run("det", ("4.2M", "2.7M", 1513)),
    "det-defn": Run("det-defn", ("2.3M", "1.9M", 1032)),
}
_SCHEDULES = {
    "queue": Run("det-defn", ("261,302", "206,205", 94), "queue"),
    "stack": Run("det-defn", ("261,302", "206,205", 65)),
    "stack+told": Run("told", ("241,834", "186,737", 61)),
}
EXPERIMENTS: dict[str, Callable[[Workspace], tuple[cervid.Ontology, Mapping[str, Run]]]] = {
    "table-2": lambda space: (
        cervid.load(space.corpus("galen-el.ofn")),
        _compositions(space, ("2,080,194", "1,485,247", 964), ("2,207,823", "1,550,695", 1039)),
    ),
    "table-3": lambda space: (cervid.load(space.corpus("galen-el.ofn")), _STRATEGIES),
    "anatomy": lambda space: (
        cervid.load(io.StringIO(anatomy())),
        _compositions(space, ("45,466,892", "7,105,923", 8957), ("176,130,924", "10,223,484", 27766)),
    ),
    "go": lambda space: (cervid.load(space.corpus("go-2013-07.obo")), _SCHEDULES),
    "go-like-go1": lambda space: (_like_go1(space), _SCHEDULES),
}


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=list(EXPERIMENTS))
    options = parser.parse_args()
    print(__doc__, end="")
    with workspace(options.shared) as space:
        verdicts = [experiment(name, *EXPERIMENTS[name](space), options.runs) for name in options.only]
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
