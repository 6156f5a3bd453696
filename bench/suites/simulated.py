"""Simulated speed-up on many workers, from `weyl speedup --simulate`."""

import json
import statistics
from typing import Any

from bench import problems, process, scale
from bench.errors import BenchError
from bench.report import Report, figure, progress
from bench.settings import BENCH_DIRECTORY, Settings
from bench.suites.suite import Suite

# A simulation does the work of all its workers, and so takes longer than any one run.
CAP_FACTOR = 20


class Simulated(Suite):
    def cases(self, settings: Settings) -> list[str]:
        return [*scale.LARGE, "buchberger"]

    def run(self, names: list[str], settings: Settings) -> Report:
        report = Report([["Case", "Workers", "Time (s)", "Speed-up"]], [], {}, [])
        speed_ups: dict[int, list[float]] = {}
        for name in names:
            try:
                runs = report.data[name] = _simulate(name, settings)
            except BenchError as error:
                report.failures.append(f"{name}: {error}")
                continue
            for run in runs:
                figures = map(figure, [run["stats"]["seconds"], run["speedup"]])
                report.table.append([name, str(run["workers"]), *figures])
                progress(", ".join(report.table[-1]))
                if name in scale.LARGE and run["workers"] > 1:
                    speed_ups.setdefault(run["workers"], []).append(run["speedup"])
        for workers, values in speed_ups.items():
            mean = figure(statistics.geometric_mean(values))
            report.summary.append(f"Geometric mean of {len(values)} on {workers} workers: {mean}.")
        return report


def _simulate(name: str, settings: Settings) -> list[Any]:
    """The plots stay in results/."""
    if name == "buchberger":
        path = str(problems.path_of(settings.buchberger_case))
        job = [path, "--algorithm", "buchberger", "--workers", "2,10"]
    else:
        job = [scale.LARGE[name], "--workers", settings.workers]
    folder = BENCH_DIRECTORY / "results" / name
    options: process.Command = ["--simulate", "--repeat", "1", "--json", "--output", folder]
    finished = process.run([settings.weyl, "speedup", *job, *options], CAP_FACTOR * settings.cap)
    if finished is None:
        raise BenchError("stopped at the cap")
    return list(json.loads(finished.output)["problems"][0]["runs"])
