"""Compares classification and realisation with HermiT's, on random ontologies: python -m bench.agreement

HermiT's classifier has faults of its own. So each subsumption or type on which the two differ is put to a second
opinion, as the question whether the ontology is consistent with a counterexample. That takes the tableau alone.
"""

from __future__ import annotations

import io
import json
import lzma
import os
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import cervid
from bench.harness import Workspace, argument_parser, print_table, workspace
from tests.reference.el_answers import INCONSISTENT, Pair, entailed_pairs, found_pairs
from tests.reference.el_ontologies import INDIVIDUALS, document, random_axioms
from tests.reference.el_restated import restated

_PATIENCE = 30  # seconds without a new answer


@dataclass
class Case:
    name: str
    axioms: list[str]
    ours: set[Pair]
    is_complete: bool
    hermit: set[Pair] | None = None  # None if it gave no answer
    upheld: set[Pair] = field(default_factory=set)  # the disputes that the second opinion decides for us

    @property
    def disputes(self) -> set[Pair]:
        if self.hermit is None:
            return set()
        if INCONSISTENT in self.ours | self.hermit:
            found = {INCONSISTENT} & (self.ours ^ self.hermit)
        else:
            found = self.ours ^ self.hermit
        return found if self.is_complete else found & self.ours

    @property
    def verdict(self) -> str:
        if self.hermit is None:
            return "no answer"
        return "wrong" if self.disputes - self.upheld else "upheld" if self.disputes else "agree"


def ask_hermit(space: Workspace, command: str, documents: Sequence[str]) -> list[list[list[str]] | None]:
    """The rows for each document. One that HermiT refuses, or is stuck on, gets None."""
    folder = Path(tempfile.mkdtemp(dir=space.scratch))
    paths = [folder / f"{number}.ofn" for number in range(len(documents))]
    answers = [Path(f"{path}.{command}.tsv") for path in paths]
    for path, text in zip(paths, documents, strict=True):
        path.write_text(text)
    start = 0
    while start < len(paths) and not _runs_through(space.oracle("batch", command, *paths[start:]), folder):
        stuck = max((n + 1 for n in range(start, len(paths)) if answers[n].exists()), default=start)
        start = stuck + 1
    return [[row.split("\t") for row in a.read_text().splitlines()] if a.exists() else None for a in answers]


def _runs_through(words: list[str], folder: Path) -> bool:
    """Stops the command once it adds no more files to the folder."""
    process, count = subprocess.Popen(words, start_new_session=True), 0
    try:
        while count < (count := len(os.listdir(folder))):
            with suppress(subprocess.TimeoutExpired):
                return process.wait(_PATIENCE) == 0
        return False
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def with_counterexample(axioms: list[str], pair: Pair) -> str:
    lower, upper = pair
    witness = lower if lower in INDIVIDUALS else "_:witness"
    added = [f"ClassAssertion(ObjectComplementOf({upper}) {witness})"]
    added += [f"ClassAssertion({lower} {witness})"] * (witness != lower)
    return document([*restated(axioms), *added])


def settle(space: Workspace, cases: Iterable[Case]) -> None:
    disputes = [(case, pair) for case in cases for pair in sorted(case.disputes)]
    answers = ask_hermit(space, "hermit-types", [with_counterexample(case.axioms, pair) for case, pair in disputes])
    for (case, pair), rows in zip(disputes, answers, strict=True):
        if rows is not None and (rows == [["inconsistent"]]) == (pair in case.ours):
            case.upheld.add(pair)


def compare(space: Workspace, seeds: range, beyond_el: bool) -> list[Case]:
    ontologies = [random_axioms(seed, beyond_el) for seed in seeds]
    documents, cases = list(map(document, ontologies)), []
    with ThreadPoolExecutor() as pool:
        answers = [pool.submit(ask_hermit, space, command, documents) for command in ("hermit", "hermit-types")]
        for seed, axioms, text in zip(seeds, ontologies, documents, strict=True):
            reasoner = cervid.Reasoner(cervid.load(io.StringIO(text)), threads=1)
            name = f"{seed}{'+' * beyond_el}"
            cases.append(Case(name, axioms, found_pairs(reasoner), reasoner.completeness.complete))
    for case, taxonomy, types in zip(cases, *(answer.result() for answer in answers), strict=True):
        if taxonomy is not None and types is not None:
            case.hermit = entailed_pairs(taxonomy + types)
    settle(space, cases)
    return cases


def write_sample(path: Path, cases: Iterable[Case]) -> None:
    """HermiT's answers, as the second opinion corrects them."""
    lines = (
        json.dumps({"name": case.name, "axioms": case.axioms, "pairs": sorted(case.hermit ^ case.upheld)}) + "\n"
        for case in cases
        if case.hermit is not None and INCONSISTENT not in case.disputes
    )
    path.write_bytes(lzma.compress("".join(lines).encode()))


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--count", type=int, default=2100, help="ontologies within EL; a quarter as many go beyond it")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--sample", type=Path, help="write the first cases here, with their answers, for the tests")
    options = parser.parse_args()
    with workspace(options.shared) as space:
        within = compare(space, range(options.first, options.first + options.count), beyond_el=False)
        beyond = compare(space, range(options.first, options.first + options.count // 4), beyond_el=True)
    verdicts, rows = ("agree", "upheld", "wrong", "no answer"), []
    for title, cases in (("within EL", within), ("beyond EL", beyond)):
        counts = Counter(case.verdict for case in cases)
        consistent, complete = sum(INCONSISTENT not in c.ours for c in cases), sum(c.is_complete for c in cases)
        rows.append([title, len(cases), consistent, complete, *(counts[verdict] for verdict in verdicts)])
    print_table(["ontologies", "count", "consistent", "reported complete", *verdicts], rows)
    wrong = [case for case in within + beyond if case.verdict == "wrong"]
    for case in wrong:
        open_disputes = case.disputes - case.upheld
        print(f"{case.name}: extra {sorted(open_disputes & case.ours)}, missing {sorted(open_disputes - case.ours)}")
    if options.sample:
        write_sample(options.sample, within[:120] + beyond[:40])
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
