"""Realises copies of OWL2Bench from Parquet on a standalone cluster, kills a worker midway, and checks the answer.

Then it kills the driver instead, at the smallest size, and resumes from a checkpoint.

python -m bench.spark
"""

from __future__ import annotations

import re
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from bench.harness import CERVID, Workspace, argument_parser, print_table, timed, workspace
from bench.spark_cluster import Cluster, cluster, kill, shuffled_bytes

Victim = Literal["nothing", "a worker", "the driver"]

_KEY = ":hasID"
_ASSERTION = re.compile(r'(Class|ObjectProperty|DataProperty)Assertion\((\S+) (\S+)(?: (?:"(.*)"\^\^)?(\S+))?\)')
# The command line, with a line for each round. At its end it gives the peak memory of Python and of the driver's JVM.
_DRIVER = """
import logging, re, sys
from cervid.cli.main import main
log = logging.getLogger("cervid.spark"); log.setLevel(logging.DEBUG); log.addHandler(logging.StreamHandler(sys.stdout))
status = main(sys.argv[1:])
from pyspark import SparkContext
for pid in ("self", SparkContext._gateway.proc.pid):
    print("peak", re.search(r"VmHWM:\\s*(\\d+)", open(f"/proc/{pid}/status").read())[1])
sys.exit(status)
"""


def tables(space: Workspace, copies: int) -> tuple[Path, Path, int]:
    """The ontology without its assertions, a folder with a Parquet file for each copy of those, and their number.

    Copies rename their individuals and their values of the key, or the key would merge all the copies of a student.
    The individuals that other axioms mention, such as sports and subjects, are shared.
    """
    lines = space.corpus("owl2bench-el-1.ofn").read_text(encoding="utf-8").splitlines()
    found = [match.groups() for line in lines if (match := _ASSERTION.fullmatch(line))]
    kept = [
        line for line in lines if not _ASSERTION.fullmatch(line) and not line.startswith(("Declaration(Named", "#"))
    ]
    shared = set(re.findall(r"[^\s()]+", "\n".join(kept)))

    def rows(copy: int) -> Iterator[tuple[str | None, ...]]:
        def renamed(name: str) -> str:
            return name if name in shared else re.sub(r"(>?)$", rf"_{copy}\1", name, count=1)

        for kind, verb, subject, text, last in found:
            if kind == "Class":
                yield renamed(subject), "type", verb, None
            elif kind == "ObjectProperty":
                yield renamed(subject), verb, renamed(last), None
            else:
                yield renamed(subject), verb, f"{text}_{copy}" if verb == _KEY else text, last

    folder = space.scratch / f"x{copies}"
    folder.mkdir(exist_ok=True)
    for copy in range(copies):
        frame = pd.DataFrame(rows(copy), columns=["subject", "predicate", "object", "datatype"])
        frame.to_parquet(folder / f"{copy}.parquet")
    return space.generated("terminology.ofn", (f"{line}\n" for line in kept)), folder, copies * len(found)


def drive(on: Cluster, arguments: list[object], victim: Victim, fatal_round: int) -> tuple[int, list[int]]:
    """Returns the number of rounds, and the driver's two peaks in MB if it lived."""
    command = [sys.executable, "-c", _DRIVER, *map(str, arguments), "--engine", "spark", "--master", on.url]
    rounds, peaks = 0, []
    driver = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=on.environment, start_new_session=True)
    processes: dict[Victim, subprocess.Popen[Any]] = {"a worker": on.workers[0], "the driver": driver}
    doomed = processes.get(victim)
    try:
        for line in driver.stdout or ():
            print(line, end="", file=sys.stderr)
            peaks += [int(line.split()[1]) // 1024] if line.startswith("peak") else []
            rounds += line.startswith("round")
            if rounds == fatal_round and doomed and doomed.poll() is None:
                time.sleep(1)  # so that tasks are running
                kill(doomed)
                print(f"killed {victim}", file=sys.stderr)
        if driver.wait() and doomed is not driver:
            sys.exit("the run on Spark failed")
        if doomed and rounds < fatal_round:
            sys.exit(f"the run ended after {rounds} rounds, before {victim} could be killed")
    finally:
        kill(driver)
    return rounds, peaks


def measure(space: Workspace, copies: int, victim: Victim, fatal_round: int, megabytes: int) -> list[object]:
    ontology, assertions, count = tables(space, copies)
    folder = space.scratch / f"run{copies}-{victim.split()[-1]}"
    with cluster(folder, 2, megabytes) as on:
        task: list[object] = ["realize", ontology, "--assertions", assertions, "-o"]
        start, arguments, rounds = time.perf_counter(), [*task, folder / "spark.parquet"], []
        if victim == "the driver":
            arguments += ["--checkpoint", folder / "saved"]
            rounds.append(drive(on, arguments, victim, fatal_round)[0])
        last_rounds, peaks = drive(on, arguments, "nothing" if rounds else victim, fatal_round)
        seconds = time.perf_counter() - start
    native = timed([*CERVID, *task, folder / "native.parquet"])
    answers = (pd.read_parquet(folder / f"{engine}.parquet") for engine in ("spark", "native"))
    ours, theirs = (sorted(answer.itertuples(index=False, name=None)) for answer in answers)
    if ours != theirs:
        sys.exit(f"at x{copies} the answers differ, as in {sorted(set(ours) ^ set(theirs))[:3]}")
    costs = [
        " + ".join(map(str, [*rounds, last_rounds])),
        round(shuffled_bytes(folder) / count),
        f"{seconds:.0f}",
        *peaks,
    ]
    return [
        f"x{copies}",
        f"{count:,}",
        f"{len(ours):,}",
        victim,
        *costs,
        f"{native.seconds:.1f}",
        round(native.megabytes),
    ]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--copies", type=int, nargs="+", default=[2, 20], help="the sizes to run")
    parser.add_argument("--kill-in-round", type=int, default=27, help="when the worker or the driver dies")
    parser.add_argument("--only-resume", action="store_true", help="leave out all but the run that kills the driver")
    parser.add_argument("--executor-megabytes", type=int, default=3000)
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("terminated"))  # so that the cluster is stopped
    header = ["size", "assertions", "types, as native's", "killed", "rounds", "shuffled bytes per assertion"]
    header += ["seconds", "driver's Python, MB", "driver's JVM, MB", "native, seconds", "native, MB"]
    print_table(header, [])
    with workspace(options.shared) as space:
        *smaller, largest = sorted(options.copies)
        runs: list[tuple[int, Victim]] = [(copies, "nothing") for copies in smaller]
        runs += [(largest, "a worker"), (min(options.copies), "the driver")]
        for copies, victim in runs[-1:] if options.only_resume else runs:
            row = measure(space, copies, victim, options.kill_in_round, options.executor_megabytes)
            print("| " + " | ".join(map(str, row)) + " |", flush=True)


if __name__ == "__main__":
    main()
