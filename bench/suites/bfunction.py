"""Bernstein-Sato polynomials, against the better of Singular's bfct and bfctAnn."""

from dataclasses import dataclass

from bench import singular, weyl
from bench.comparison import Case, compare
from bench.report import Report
from bench.settings import BENCH_DIRECTORY, Settings
from bench.suites.suite import Suite

QUALIFYING_SECONDS = 3.0


@dataclass(frozen=True)
class Entry:
    polynomial: str
    tags: list[str]


class BFunctions(Suite):
    def cases(self, settings: Settings) -> list[str]:
        return list(_entries())

    def default_cases(self, settings: Settings) -> list[str]:
        return [name for name, entry in _entries().items() if "default" in entry.tags]

    def run(self, names: list[str], settings: Settings) -> Report:
        entries = _entries()
        cases = [_case(name, entries[name], settings) for name in names]
        return compare(cases, singular.version(), QUALIFYING_SECONDS, settings)


def _entries() -> dict[str, Entry]:
    entries = {}
    for line in (BENCH_DIRECTORY / "bfunctions.txt").read_text(encoding="utf-8").splitlines():
        polynomial, _, comment = map(str.strip, line.partition("#"))
        if polynomial:
            name, *tags = comment.split() or [polynomial]
            entries[name] = Entry(polynomial, tags)
    return entries


def _case(name: str, entry: Entry, settings: Settings) -> Case:
    methods = ["bfct", "bfctAnn"] if "bfct" in entry.tags else ["bfctAnn", "bfct"]
    return Case(
        name,
        ours={
            "weyl": weyl.bfunction(settings.weyl, entry.polynomial),
            "weyl --certify": weyl.bfunction(settings.weyl, entry.polynomial, "--certify"),
        },
        peer=[singular.bfunction(entry.polynomial, method) for method in methods],
    )
