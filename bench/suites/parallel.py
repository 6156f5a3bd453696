"""Speed-up and memory on threads and on MPI ranks, against weyl itself."""

import hashlib
import statistics
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

from bench import problems, process, scale
from bench.errors import BenchError
from bench.layout import Layout
from bench.report import Report, figure, progress, seconds
from bench.settings import Settings
from bench.suites.suite import Suite
from bench.timing import Timing, disagree


@dataclass(frozen=True)
class Experiment:
    title: str
    problem: str
    layouts: list[Layout]
    """The first is the baseline."""
    algorithm: str = "auto"


def _experiments(settings: Settings) -> dict[str, Experiment]:
    layouts = [Layout(threads=1), Layout(threads=2), Layout(worker_ranks=2)]
    case, ranks = settings.buchberger_case, [Layout(worker_ranks=1), Layout(worker_ranks=2)]
    buchberger = Experiment(f"{case}, buchberger", str(problems.path_of(case)), ranks, "buchberger")
    return {
        **{name: Experiment(name, problem, layouts) for name, problem in scale.ALL.items()},
        "buchberger": buchberger,
    }


class Parallel(Suite):
    def cases(self, settings: Settings) -> list[str]:
        return list(_experiments(settings))

    def run(self, names: list[str], settings: Settings) -> Report:
        table = [["Case", "Layout", "Time (s)", "Speed-up", "Largest process (MB)"]]
        records, failures = [], []
        for name in names:
            experiment = _experiments(settings)[name]
            try:
                timings = _measure(experiment, settings)
            except BenchError as error:
                failures.append(f"{experiment.title}: {error}")
                progress(failures[-1])
                continue
            if disagree(timings):
                failures.append(f"{experiment.title}: the answers differ")
            for timing in timings:
                finished = not (timing.capped or timings[0].capped)
                speed_up = timings[0].seconds / timing.seconds if finished else None
                table.append(_row(experiment, timing, speed_up))
                records.append({"name": experiment.title, **asdict(timing), "speed_up": speed_up})
        summary = [f"Medians of interleaved rounds: {settings.rounds}, or 1 of a long case."]
        return Report(table, summary, {"cases": records}, failures)


def _measure(experiment: Experiment, settings: Settings) -> list[Timing]:
    """Takes the layouts in turn, so that a slow spell of the machine hits them alike."""
    job = ["gb", experiment.problem, "--algorithm", experiment.algorithm]
    runs: dict[Layout, list[Timing]] = {layout: [] for layout in experiment.layouts}
    for _ in range(1 if experiment.title in scale.LONG else settings.rounds):
        for layout, timings in runs.items():
            if not any(timing.capped for timing in timings):
                command = [*layout.command(settings.weyl), *job]
                timings.append(_run_once(str(layout), command, settings.cap))
                progress(f"{experiment.title}, {layout}: {seconds(timings[-1])} s")
    return [_median(timings) for timings in runs.values()]


def _run_once(method: str, command: process.Command, cap: float) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "result")
        finished = process.run([*command, "--output", result], cap)
        if finished is None:
            return Timing(method, cap)
        # One program prints a reduced basis in one way, so these large answers need no parsing.
        with result.open("rb") as file:
            answer = hashlib.file_digest(file, "sha256").hexdigest()
    return Timing(method, finished.seconds, answer, peak_bytes=finished.peak_bytes)


def _median(runs: list[Timing]) -> Timing:
    last = runs[-1]
    if last.capped:
        return last
    if any(run.answer != last.answer for run in runs):
        raise BenchError(f"MISMATCH between two runs with {last.method}")
    samples = [run.seconds for run in runs]
    peak_bytes = max(run.peak_bytes or 0 for run in runs)
    return Timing(last.method, statistics.median(samples), last.answer, samples, peak_bytes)


def _row(experiment: Experiment, timing: Timing, speed_up: float | None) -> list[str]:
    return [
        experiment.title,
        timing.method,
        seconds(timing),
        "?" if speed_up is None else figure(speed_up),
        "?" if timing.peak_bytes is None else figure(timing.peak_bytes / 1e6),
    ]
