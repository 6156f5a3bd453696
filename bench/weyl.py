"""Our side of a comparison: the whole process on one thread, start-up and printing included."""

import json
from functools import partial
from pathlib import Path

from bench import answers, process
from bench.problems import Problem
from bench.timing import Method, median_of_runs

_ONE_THREAD = ["--threads", "1", "--json"]


def version(binary: Path) -> str:
    return process.first_line([binary, "--version"])


def basis(binary: Path, problem: Problem) -> Method:
    def read_answer(output: str) -> str:
        return answers.basis(json.loads(output)["basis"], problem)

    return partial(median_of_runs, "gb", [binary, "gb", problem.path, *_ONE_THREAD], read_answer)


def bfunction(binary: Path, polynomial: str, *options: str) -> Method:
    def read_answer(output: str) -> str:
        return answers.roots(json.loads(output)["roots"].items())

    command: process.Command = [binary, "bfunction", polynomial, *options, *_ONE_THREAD]
    return partial(median_of_runs, " ".join(["bfunction", *options]), command, read_answer)
