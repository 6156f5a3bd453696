"""Runs cases on weyl and on a peer, checks that the answers agree, and tabulates the ratios."""

import statistics
from dataclasses import asdict, dataclass

from bench.errors import BenchError
from bench.report import Report, figure, progress, seconds
from bench.settings import Settings
from bench.timing import Method, Timing, disagree, fastest, race


@dataclass(frozen=True)
class Case:
    name: str
    ours: dict[str, Method]
    """One for each of our columns, by heading."""
    peer: list[Method]
    """The likely winner first, since it caps the others."""


@dataclass(frozen=True)
class Outcome:
    name: str
    ours: dict[str, Timing]
    peer_methods: list[Timing]
    qualifies: bool

    @property
    def peer(self) -> Timing:
        return fastest(self.peer_methods)

    @property
    def verdict(self) -> str:
        if disagree([*self.ours.values(), *self.peer_methods]):
            return "MISMATCH"
        if self.peer.capped or all(timing.capped for timing in self.ours.values()):
            return "not compared"
        return "equal"

    def ratio(self, column: str) -> float:
        return self.peer.seconds / self.ours[column].seconds


def compare(
    cases: list[Case], peer_version: str, qualifying_seconds: float, settings: Settings
) -> Report:
    """A case qualifies for the mean if the peer finishes and needs `qualifying_seconds`."""
    outcomes, failures = [], []
    for case in cases:
        try:
            outcome = _measure(case, qualifying_seconds, settings)
        except BenchError as error:
            failures.append(f"{case.name}: {error}")
            progress(failures[-1])
            continue
        progress(f"{case.name}: {', '.join(_row(outcome)[1:])}")
        outcomes.append(outcome)
        if outcome.verdict == "MISMATCH":
            failures.append(f"{case.name}: the answers differ")

    columns = list(cases[0].ours)
    heading = ["Case", f"{peer_version} (s)", "Method"]
    for column in columns:
        heading += [f"{column} (s)", "Ratio"]
    qualifying = [outcome for outcome in outcomes if outcome.qualifies]
    summaries = {column: _summarize(qualifying, column) for column in columns if qualifying}
    notes = [summary.sentence(column) for column, summary in summaries.items()]
    if len(qualifying) < len(outcomes):
        notes.append(
            f"Ratios in brackets do not count: the peer took under {qualifying_seconds:g} s, "
            "or was stopped at the cap."
        )
    if settings.likely_method_only:
        notes.append("Only the peer's likely faster method was run.")
    data: dict[str, object] = {
        "peer": peer_version,
        "likely_method_only": settings.likely_method_only,
        "qualifying_seconds": qualifying_seconds,
        "summary": {column: asdict(summary) for column, summary in summaries.items()},
        "cases": [_record(outcome) for outcome in outcomes],
    }
    return Report([[*heading, "Answers"], *map(_row, outcomes)], notes, data, failures)


@dataclass(frozen=True)
class _Summary:
    cases: int
    geometric_mean: float
    minimum: float
    upper_bounds: bool
    """Weyl hit the cap on some case. Leaving that case out would flatter us."""

    def sentence(self, column: str) -> str:
        bound = "< " if self.upper_bounds else ""
        return (
            f"{column}: geometric mean {bound}{figure(self.geometric_mean)}, "
            f"minimum {bound}{figure(self.minimum)} (qualifying cases: {self.cases})."
        )


def _measure(case: Case, qualifying_seconds: float, settings: Settings) -> Outcome:
    # Ours first: if it fails, the peer's much longer run is saved.
    ours = {column: method(settings.cap) for column, method in case.ours.items()}
    peer_methods = race(case.peer[:1] if settings.likely_method_only else case.peer, settings.cap)
    peer = fastest(peer_methods)
    qualifies = not peer.capped and peer.seconds >= qualifying_seconds
    return Outcome(case.name, ours, peer_methods, qualifies)


def _summarize(outcomes: list[Outcome], column: str) -> _Summary:
    ratios = [outcome.ratio(column) for outcome in outcomes]
    capped = any(outcome.ours[column].capped for outcome in outcomes)
    return _Summary(len(ratios), statistics.geometric_mean(ratios), min(ratios), capped)


def _row(outcome: Outcome) -> list[str]:
    peer = outcome.peer
    row = [outcome.name, seconds(peer), "none" if peer.capped else peer.method]
    for column, ours in outcome.ours.items():
        bound = "> " if peer.capped else "< " if ours.capped else ""
        ratio = "?" if peer.capped and ours.capped else bound + figure(outcome.ratio(column))
        row += [seconds(ours), ratio if outcome.qualifies else f"({ratio})"]
    return [*row, outcome.verdict]


def _record(outcome: Outcome) -> dict[str, object]:
    ratios = {column: outcome.ratio(column) for column in outcome.ours}
    return {**asdict(outcome), "ratios": ratios, "answers": outcome.verdict}
