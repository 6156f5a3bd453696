"""What the command line needs from a suite."""

from abc import ABC, abstractmethod

from bench.report import Report
from bench.settings import Settings


class Suite(ABC):
    @abstractmethod
    def cases(self, settings: Settings) -> list[str]:
        """The names of all cases."""

    def default_cases(self, settings: Settings) -> list[str]:
        """The cases that run without --all or --only."""
        return self.cases(settings)

    @abstractmethod
    def run(self, names: list[str], settings: Settings) -> Report:
        """Measures the named cases, of which there is at least one."""
