"""A batch on two workers against one, and the memory of a server over many small jobs."""

import json
import re
import socket
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from bench import process
from bench.errors import BenchError
from bench.layout import Layout
from bench.report import Report, figure, progress
from bench.settings import BENCH_DIRECTORY, Settings
from bench.suites.suite import Suite

POLYNOMIALS = BENCH_DIRECTORY / "bfunctions.txt"
BATCHES = {
    "batch-threads": [Layout(threads=1), Layout(threads=2)],
    "batch-ranks": [Layout(worker_ranks=1), Layout(worker_ranks=2)],
}
JOBS = 10_000
SAMPLES = 10
# Jobs that are submitted before the first of them is awaited.
WINDOW = 20

Ask = Callable[[dict[str, object]], Any]


class Service(Suite):
    def cases(self, settings: Settings) -> list[str]:
        return [*BATCHES, "server"]

    def run(self, names: list[str], settings: Settings) -> Report:
        table = [["Case", "Layout", "Time (s)", "Speed-up", "Memory (MB)"]]
        report = Report(table, [], {}, [])
        for name in names:
            try:
                if name in BATCHES:
                    _measure_batch(name, settings, report)
                else:
                    _measure_server(settings, report)
            except (BenchError, OSError) as error:
                report.failures.append(f"{name}: {error}")
        return report


def _measure_batch(name: str, settings: Settings, report: Report) -> None:
    """Takes the layouts in turn, so that a slow spell of the machine hits them alike."""
    runs: dict[Layout, list[process.Finished]] = {layout: [] for layout in BATCHES[name]}
    for _ in range(settings.rounds):
        for layout, finished in runs.items():
            finished.append(_run_batch(layout, settings))
            progress(f"{name}, {layout}: {figure(finished[-1].seconds)} s")
    answers = [_roots(run.output) for finished in runs.values() for run in finished]
    if any(answer != answers[0] for answer in answers):
        raise BenchError("MISMATCH between two runs")

    samples = {layout: [run.seconds for run in finished] for layout, finished in runs.items()}
    baseline = statistics.median(samples[BATCHES[name][0]])
    for layout, finished in runs.items():
        seconds = statistics.median(samples[layout])
        figures = [seconds, baseline / seconds, max(run.peak_bytes for run in finished) / 1e6]
        report.table.append([name, str(layout), *map(figure, figures)])
    report.summary.append(
        f"{name}: {len(answers[0])} b-functions, medians of {settings.rounds} interleaved rounds."
    )
    report.data[name] = {str(layout): seconds for layout, seconds in samples.items()}


def _run_batch(layout: Layout, settings: Settings) -> process.Finished:
    # A fresh results file, or the batch would skip everything.
    with tempfile.TemporaryDirectory() as directory:
        batch: process.Command = ["batch", POLYNOMIALS, "--results", Path(directory, "results")]
        finished = process.run([*layout.command(settings.weyl), *batch], settings.cap)
    if finished is None:
        raise BenchError(f"{layout} reached the cap")
    return finished


def _roots(output: str) -> dict[int, object]:
    return {job["line"]: job["answer"]["roots"] for job in map(json.loads, output.splitlines())}


def _measure_server(settings: Settings, report: Report) -> None:
    resident: dict[int, int] = {}
    with _server(settings) as (pid, ask):
        start = time.perf_counter()
        for done in range(WINDOW, JOBS + 1, WINDOW):
            _run_jobs(ask, range(done - WINDOW, done))
            if done % (JOBS // SAMPLES) == 0:
                resident[done] = _resident_bytes(pid)
                progress(f"server, {done} jobs: {figure(resident[done] / 1e6)} MB")
        seconds = time.perf_counter() - start
    megabytes = [figure(size / 1e6) for size in resident.values()]
    report.table.append(["server", "--threads 2", figure(seconds), "", megabytes[-1]])
    report.summary.append(
        f"server: {JOBS} jobs. Resident MB after each {JOBS // SAMPLES}: {', '.join(megabytes)}."
    )
    report.data["server"] = {"seconds": seconds, "resident_bytes_after_jobs": resident}


def _run_jobs(ask: Ask, numbers: range) -> None:
    """No two jobs are the same, and each has a known log canonical threshold."""
    expected = {}
    for number in numbers:
        power, threshold = [(3, "5/6"), (4, "3/4"), (5, "7/10")][number % 3]
        words = ["bfunction", f"x^2 + {number + 1}*y^{power}"]
        expected[ask({"request": "submit", "args": words})["id"]] = threshold
    for job, threshold in expected.items():
        outcome = ask({"request": "watch", "id": job})
        if outcome["status"] != 0 or outcome["answer"]["log_canonical_threshold"] != threshold:
            raise BenchError(f"MISMATCH in job {job}: {outcome}")


@contextmanager
def _server(settings: Settings) -> Iterator[tuple[int, Ask]]:
    with tempfile.TemporaryDirectory() as directory, socket.socket(socket.AF_UNIX) as connection:
        path = f"{directory}/socket"
        command: process.Command = [settings.weyl, "serve", "--socket", path, "--threads", "2"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
            try:
                greeting = server.stderr.readline() if server.stderr else ""
                if "serving on" not in greeting:
                    raise BenchError(f"the server does not start: {greeting.strip()}")
                connection.settimeout(settings.cap)
                connection.connect(path)
                yield server.pid, _asker(connection)
            finally:
                server.terminate()


def _asker(connection: socket.socket) -> Ask:
    lines = connection.makefile("r", encoding="utf-8")

    def ask(request: dict[str, object]) -> Any:
        connection.sendall(json.dumps(request).encode() + b"\n")
        for response in map(json.loads, lines):
            if response["response"] == "refused":
                raise BenchError(response["error"])
            if response["response"] != "progress":
                return response
        raise BenchError("the server has gone")

    return ask


def _resident_bytes(pid: int) -> int:
    found = re.search(r"VmRSS:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    if found is None:
        raise BenchError("the server has gone")
    return int(found[1]) * 1024
