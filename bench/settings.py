"""What the command line chose."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

BENCH_DIRECTORY = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Settings:
    weyl: Path
    msolve: Path | None
    only: list[str]
    all_cases: bool
    cap: float
    likely_method_only: bool
    rounds: int
    buchberger_case: str
    workers: str

    def select(self, default: Iterable[str], every: Iterable[str]) -> list[str]:
        """The cases of a suite to run. `--only` reaches beyond the default ones."""
        if self.only:
            return [name for name in every if name in self.only]
        return list(every if self.all_cases else default)
