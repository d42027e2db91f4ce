"""Times the three tasks of the Emi paper, and classification, on the suite `alch` beside HermiT and Konclude."""

from __future__ import annotations

import json
import lzma
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from bench.harness import CERVID, Workspace, argument_parser, print_table, workspace

_TASKS = """
import sys, time, cervid
laps = [time.perf_counter()]
reasoner = cervid.Reasoner(cervid.load(sys.argv[1]), logic="alch")
laps.append(time.perf_counter())
reasoner.is_consistent()
laps.append(time.perf_counter())
for name in reasoner.taxonomy().classes if len(reasoner.realization()) else ():
    reasoner.realization().instances(name)
laps.append(time.perf_counter())
print(*(end - start for start, end in zip(laps, laps[1:])))
"""


class Run(NamedTuple):
    wall: float
    cpu: float
    was_stopped: bool
    output: str

    def __str__(self) -> str:
        return f"{'> ' * self.was_stopped}{self.wall:.2f} ({self.cpu:.2f})"


def capped(command: Sequence[object], cap: float, scratch: Path) -> Run:
    with (scratch / "output").open("w+", errors="replace") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL, start_new_session=True
        )

        def stop() -> None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(cap, stop)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
            stop()
        wall, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        if process.returncode and wall < cap:
            sys.exit(f"{' '.join(map(str, command))} failed with status {process.returncode}")
        output.seek(0)
        return Run(wall, usage.ru_utime + usage.ru_stime, bool(process.returncode), output.read())


def printed_stages(output: str) -> list[float]:
    return list(map(float, output.split()[-3:]))  # after whatever the JVM logs


def konclude_stages(log: str) -> list[float]:
    stages = ("parsed", "preprocessing|precomputing", "classification|realization")
    return [sum(map(int, re.findall(rf"(?:{stage}) in (\d+) ms", log))) / 1000 for stage in stages]


def sides(space: Workspace, file: Path) -> dict[str, tuple[list[object], list[object], Callable[[str], list[float]]]]:
    """Each reasoner's command for the three tasks and for classification, and how to read the former's output."""
    konclude = ["-v", "-w", "AUTO", "-i", file, "-o", space.scratch / "konclude.owx"]
    cervid: list[object] = [*CERVID, "classify", "--logic", "alch", file]
    return {
        "Cervid": ([sys.executable, "-c", _TASKS, file], cervid, printed_stages),
        "HermiT": ([*space.java("HermitTimes.java", file)], [*space.oracle("hermit", file)], printed_stages),
        "Konclude": (
            ["Konclude", "realization", *konclude],
            ["Konclude", "classification", *konclude],
            konclude_stages,
        ),
    }


def inputs(space: Workspace) -> list[Path]:
    cases = space.shared / "cases"
    files = []
    for name in dict.fromkeys(json.loads(line)["input"] for line in (cases / "alch.jsonl").read_text().splitlines()):
        data = (cases / name).read_bytes()
        files.append(space.scratch / Path(name).name.removesuffix(".xz"))
        files[-1].write_bytes(lzma.decompress(data) if name.endswith(".xz") else data)
    return files


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--cap", type=float, default=10, help="seconds after which a process is stopped")
    parser.set_defaults(runs=1)
    options = parser.parse_args()
    rows, ratios = [], []
    with workspace(options.shared) as space:
        for file in inputs(space):
            runs = {}
            for name, (*commands, stages) in sides(space, file).items():
                if shutil.which(str(commands[0][0])):
                    runs[name] = [
                        min(capped(command, options.cap, space.scratch) for _ in range(options.runs))
                        for command in commands
                    ]
                    seconds = [] if runs[name][0].was_stopped else stages(runs[name][0].output)
                    rows.append([file.stem, name, *([f"{s:.2f}" for s in seconds] or "–––"), *runs[name]])
                    print(*rows[-1], sep="\t", file=sys.stderr)
            pairs = zip(runs["Cervid"], runs.get("HermiT", ()), strict=False)
            ratios += [(theirs.wall / ours.wall, theirs.cpu / ours.cpu) for ours, theirs in pairs]
    header = ["input", "reasoner", "load", "consistency", "instances", "process for these (CPU)", "classify (CPU)"]
    print_table(header, rows)
    for clock, column in zip(("wall-clock", "CPU"), zip(*ratios, strict=True), strict=False):
        print(
            f"\nHermiT / Cervid, {clock}: {geometric_mean(column):.1f} in the geometric mean, least {min(column):.1f}"
        )


if __name__ == "__main__":
    main()
