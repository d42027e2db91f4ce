"""A standalone Spark cluster on loopback, and what its event log says."""

from __future__ import annotations

import json
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

LOOPBACK = "127.0.0.1"
_PATIENCE = 600  # seconds
_DAEMON_OPTIONS = (
    *("-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"),
    *(f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in ("java.nio", "sun.nio.ch")),
)


class Cluster(NamedTuple):
    url: str
    workers: list[subprocess.Popen[bytes]]
    environment: dict[str, str]  # for the driver


def kill(process: subprocess.Popen[Any]) -> None:
    """With its children: a worker's executor dies too, as if their machine had gone."""
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


@contextmanager
def cluster(folder: Path, workers: int, executor_megabytes: int) -> Iterator[Cluster]:
    """Each worker has one core. The driver's event log goes to `folder`/events."""
    spec = find_spec("pyspark")
    if not spec or not spec.origin:
        sys.exit("this benchmark needs PySpark: install Cervid with the extra [spark]")
    (folder / "events").mkdir(parents=True)
    settings = {
        "spark.driver.host": LOOPBACK,
        "spark.driver.bindAddress": LOOPBACK,
        "spark.driver.memory": "512m",
        "spark.driver.extraJavaOptions": "-XX:+UseSerialGC -XX:TieredStopAtLevel=1",
        "spark.executor.memory": f"{executor_megabytes}m",
        "spark.executor.extraJavaOptions": "-XX:+UseSerialGC",
        "spark.scheduler.minRegisteredResourcesRatio": "1",
        "spark.scheduler.maxRegisteredResourcesWaitingTime": f"{_PATIENCE}s",
        "spark.cores.max": workers,
        "spark.ui.enabled": "false",
        "spark.eventLog.enabled": "true",
        "spark.eventLog.compress": "false",
        "spark.eventLog.rolling.enabled": "false",
        "spark.eventLog.dir": (folder / "events").as_uri(),
    }
    (folder / "spark-defaults.conf").write_text("".join(f"{name} {value}\n" for name, value in settings.items()))
    environment = os.environ | {
        "SPARK_HOME": str(Path(spec.origin).parent),
        "SPARK_CONF_DIR": str(folder),
        "SPARK_LOCAL_IP": LOOPBACK,
        "SPARK_LOCAL_DIRS": str(folder / "local"),
        "SPARK_SCALA_VERSION": "2.13",
        "PYSPARK_PYTHON": sys.executable,
    }
    classes = os.pathsep.join((str(folder), str(Path(spec.origin).with_name("jars") / "*")))
    source = Path(__file__).with_name("SparkDaemon.java")
    subprocess.run(["javac", "-proc:none", "-cp", classes, "-d", folder, source], check=True)
    port = _free_port()
    with ExitStack() as started:

        def start(name: str, *arguments: object) -> subprocess.Popen[bytes]:
            words = list(
                map(str, ["java", *_DAEMON_OPTIONS, "-cp", classes, "SparkDaemon", LOOPBACK, port, *arguments])
            )
            with (folder / f"{name}.log").open("wb") as log:
                process = subprocess.Popen(words, stdout=log, stderr=log, env=environment, start_new_session=True)
            started.callback(kill, process)
            return process

        master = start("master")
        processes = [start(f"worker{n}", executor_megabytes, folder / f"worker{n}") for n in range(workers)]
        deadline = time.monotonic() + _PATIENCE
        while (log := (folder / "master.log").read_text()).count("Registering worker") < workers:
            if time.monotonic() > deadline or any(process.poll() is not None for process in (master, *processes)):
                sys.exit(f"the cluster did not start:\n{log[-2000:]}")
            time.sleep(0.5)
        yield Cluster(f"spark://{LOOPBACK}:{port}", processes, environment)


def shuffled_bytes(folder: Path) -> int:
    """What all the tasks in the event logs wrote for a shuffle."""
    total = 0
    for log in (folder / "events").glob("[!.]*"):
        with log.open(encoding="utf-8") as events:
            whole = (line for line in events if line.endswith("\n"))  # a killed driver leaves half a line
            ends = (json.loads(line) for line in whole if line.startswith('{"Event":"SparkListenerTaskEnd"'))
            metrics = (end["Task Metrics"]["Shuffle Write Metrics"] for end in ends if "Task Metrics" in end)
            total += sum(written["Shuffle Bytes Written"] for written in metrics)
    return total


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])
