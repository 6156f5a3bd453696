"""The threads and ranks on which weyl is run."""

import os
from dataclasses import dataclass
from pathlib import Path

from bench import process


@dataclass(frozen=True)
class Layout:
    threads: int = 1
    worker_ranks: int = 0
    """Zero runs without mpirun."""

    def __str__(self) -> str:
        launcher = f"mpirun -n {self.worker_ranks + 1}, " if self.worker_ranks else ""
        return f"{launcher}--threads {self.threads}"

    def command(self, binary: Path) -> process.Command:
        launcher = _mpirun(self.worker_ranks + 1) if self.worker_ranks else []
        return [*launcher, binary, "--threads", str(self.threads)]


def _mpirun(ranks: int) -> list[str]:
    # The coordinator is mostly idle, so it needs no core of its own. The transports named
    # keep all traffic on this machine.
    options = ["--oversubscribe", "--bind-to", "none", "--mca", "btl", "self,vader"]
    if os.geteuid() == 0:
        options.append("--allow-run-as-root")
    return ["mpirun", "-n", str(ranks), *options]
