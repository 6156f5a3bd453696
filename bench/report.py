"""What a suite hands back, and how it is printed and saved."""

import json
import os
import platform
import re
import sys
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from bench import weyl
from bench.settings import BENCH_DIRECTORY, Settings
from bench.timing import Timing


@dataclass(frozen=True)
class Report:
    table: list[list[str]]
    """The first row is the heading."""
    summary: list[str]
    data: dict[str, object]
    failures: list[str]


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def figure(value: float) -> str:
    """Three significant digits, and no exponent for large values."""
    return f"{value:.0f}" if value >= 99.95 else f"{value:#.3g}"


def seconds(timing: Timing) -> str:
    return ("> " if timing.capped else "") + figure(timing.seconds)


def markdown(suite: str, report: Report) -> str:
    widths = [max(map(len, column)) for column in zip(*report.table, strict=True)]
    heading, *body = report.table
    rule = [":" + "-" * (widths[0] - 1), *("-" * (width - 1) + ":" for width in widths[1:])]

    def line(row: list[str]) -> str:
        return "| " + " | ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])

    table = "\n".join(line(row) + " |" for row in [heading, rule, *body])
    notes = [*report.summary, *(f"FAILED {failure}" for failure in report.failures)]
    return "\n\n".join([f"### {suite}", table, *notes]) + "\n"


def save(suite: str, report: Report, settings: Settings) -> Path:
    record = {
        "suite": suite,
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
        "cpu": _cpu_model(),
        "cores": len(os.sched_getaffinity(0)),
        "weyl": weyl.version(settings.weyl),
        "cap_seconds": settings.cap,
        **report.data,
        "failures": report.failures,
    }
    path = BENCH_DIRECTORY / "results" / f"{suite}.json"
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(record, indent=2) + "\n")
    return path


def _cpu_model() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return model[1] if model else platform.machine()
