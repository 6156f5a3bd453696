"""Commutative Gröbner bases, against msolve's best linear algebra."""

from pathlib import Path

from bench import msolve, problems, weyl
from bench.comparison import Case, compare
from bench.report import Report
from bench.settings import Settings
from bench.suites.suite import Suite

# Values of msolve's -l, the likely winner first. 44 and 42 are probabilistic and 2 is exact.
# The remaining value, 1, crashes msolve 0.10.1 over QQ.
MODULAR_MODES = [44, 42, 2]
RATIONAL_MODES = [2, 44, 42]


class Commutative(Suite):
    def cases(self, settings: Settings) -> list[str]:
        return ["cyclic8", "katsura11", "cyclic7-qq", "scale-katsura13", "scale-cyclic9"]

    def run(self, names: list[str], settings: Settings) -> Report:
        binary = msolve.find(settings.msolve)
        cases = [_case(name, binary, settings) for name in names]
        return compare(cases, msolve.version(binary), qualifying_seconds=0, settings=settings)


def _case(name: str, binary: Path, settings: Settings) -> Case:
    problem = problems.load(name)
    modes = MODULAR_MODES if problem.characteristic else RATIONAL_MODES
    return Case(
        name,
        ours={"weyl": weyl.basis(settings.weyl, problem)},
        peer=[msolve.basis(binary, problem, mode) for mode in modes],
    )
