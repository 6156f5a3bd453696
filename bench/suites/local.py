"""Local b-functions at the origin: the table in section 2.5 of Nakayama's thesis."""

from collections.abc import Callable
from dataclasses import dataclass

from bench import macaulay2, singular, weyl
from bench.comparison import Case, compare
from bench.problems import origin
from bench.report import Report
from bench.settings import Settings
from bench.suites.suite import Suite
from bench.timing import Method

SMOOTH = ["x+y^2+z^2"]
TABLE_ISOLATED = [
    *(f"x^{n}+y^2+z^2" for n in range(2, 8)),
    *(f"x^{n}+x*y^2+z^2" for n in range(3, 6)),
    "x^3+y^4+z^2",
    "x^3+x*y^3+z^2",
    "x^3+y^5+z^2",
    "x^5+x^3*y^3+y^5",
    "x^4+x^2*y^2+y^4",
    "x^3+x^2*y^2+y^3",
    "x^3+y^3+z^3",
    "x^6+y^4+z^3",
    "x^6+x^3*y^3+y^6",
    "x^8+x^4*y^4+y^8",
    "x^5+y^5+z^5",
    "x^6+y^6+z^6",
]
NOT_ISOLATED = [
    "x^3+y^2*z^2",
    "(x^3-y^2*z^2)^2",
    "x^5-y^2*z^2",
    "x^5-y^2*z^3",
    "x^3+y^3-3*x*y*z",
    "x^3+y^3+z^3-3*x*y*z",
    "y*(x^5-y^2*z^2)",
    "y*(x^3-y^2*z^2)",
    "y*((y+1)*x^3-y^2*z^2)",
]
HARDER_ISOLATED = ["x^7+y^7+x^4*y^4", "x^11+y^11+x^6*y^6", "x^13+y^13+x^7*y^7"]


@dataclass(frozen=True)
class Local(Suite):
    polynomials: list[str]
    peer: Callable[[str], Method]
    peer_version: Callable[[], str]
    qualifying_seconds: float

    def cases(self, settings: Settings) -> list[str]:
        return self.polynomials

    def run(self, names: list[str], settings: Settings) -> Report:
        cases = [
            Case(f, {"weyl": weyl.bfunction(settings.weyl, f, "--at", origin(f))}, [self.peer(f)])
            for f in names
        ]
        return compare(cases, self.peer_version(), self.qualifying_seconds, settings)


LOCAL = Local(
    SMOOTH + TABLE_ISOLATED + NOT_ISOLATED, macaulay2.local_bfunction, macaulay2.version, 1
)
ISOLATED = Local(
    TABLE_ISOLATED + HARDER_ISOLATED,
    singular.local_bfunction,
    singular.version,
    singular.LEAST_RELIABLE_SECONDS,
)
