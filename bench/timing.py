"""Turns runs into a time: the median of repeated runs, or the best of several methods."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from bench import process
from bench.errors import BenchError

MIN_RUNS = 3
MAX_RUNS = 25
# Short commands repeat until this much time is spent.
ENOUGH_SECONDS = 1.0
# Long commands stop repeating here, even before MIN_RUNS.
BUDGET_SECONDS = 10.0


@dataclass(frozen=True)
class Timing:
    method: str
    seconds: float
    """The cap, and so a lower bound, if the method did not finish."""
    answer: str | None = None
    """The answer in canonical form, or None if the method did not finish."""
    samples: list[float] = field(default_factory=list)
    """The whole-process wall time of each run."""
    peak_bytes: int | None = None

    @property
    def capped(self) -> bool:
        return self.answer is None


Method = Callable[[float], Timing]
"""Solves one case in one way, given a cap in seconds."""


def median_of_runs(
    method: str, command: process.Command, read_answer: Callable[[str], str], cap: float
) -> Timing:
    """Times the whole process, with more runs for a shorter one."""
    first = process.run(command, cap)
    if first is None:
        return Timing(method, cap)
    answer, samples = read_answer(first.output), [first.seconds]
    while _wants_another_run(samples):
        again = process.run(command, cap)
        if again is None:
            samples.append(cap)
            break
        if again.output != first.output and read_answer(again.output) != answer:
            raise BenchError(f"MISMATCH between two runs of {method}")
        samples.append(again.seconds)
    return Timing(method, statistics.median(samples), answer, samples, first.peak_bytes)


@dataclass(frozen=True)
class Interpreter:
    """A peer that runs scripts, which time their own computation."""

    command: process.Command
    suffix: str
    start_up_seconds: float
    """Starting and loading libraries are not timed, so they must not count towards the cap."""

    def time(
        self, method: str, script: str, read: Callable[[str], tuple[float, str]], cap: float
    ) -> Timing:
        """`read` finds the script's own time and the answer in its output."""
        with process.input_file(script, self.suffix) as path:
            finished = process.run([*self.command, path], cap + self.start_up_seconds)
        if finished is None:
            return Timing(method, cap)
        seconds, answer = read(finished.output)
        return Timing(method, seconds, answer, [finished.seconds], finished.peak_bytes)


def race(methods: Sequence[Method], cap: float) -> list[Timing]:
    """Runs the methods in turn, and stops each once it can no longer win."""
    timings = []
    for method in methods:
        timing = method(cap)
        timings.append(timing)
        if not timing.capped:
            cap = min(cap, max(timing.samples))
    return timings


def disagree(timings: Sequence[Timing]) -> bool:
    """Whether two that finished have different answers."""
    return len({timing.answer for timing in timings if not timing.capped}) > 1


def fastest(timings: Sequence[Timing]) -> Timing:
    return min(timings, key=lambda timing: (timing.capped, timing.seconds))


def _wants_another_run(samples: list[float]) -> bool:
    spent = sum(samples)
    if len(samples) < MIN_RUNS:
        return spent < BUDGET_SECONDS
    return len(samples) < MAX_RUNS and spent < ENOUGH_SECONDS
