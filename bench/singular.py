"""Singular as a peer. Its own timer covers the computation only, which favours it."""

import re
import tempfile
from collections.abc import Callable
from functools import partial

from bench import answers, process
from bench.errors import BenchError
from bench.problems import Problem, variables_of
from bench.timing import Method, Timing

# Starting and loading libraries are not timed, so they must not count towards the cap.
START_UP_SECONDS = 0.5

_COMMAND = ["Singular", "--quiet", "--no-rc", "--no-tty", "--no-warn", "--ticks-per-sec=1000"]

# Names in these scripts begin with @, which no variable of a problem does.
TIMED = """{setup}
short = 0;
int @start = timer;
def @result = {call};
print(timer - @start);
int @k;
{printing}
quit;
"""
_PRINT_BASIS = "for (@k = 1; @k <= ncols(@result); @k++) { print(string(@result[@k])); }"
_PRINT_ROOTS = """for (@k = 1; @k <= ncols(@result[1]); @k++) {
  print(string(@result[1][@k]) + " " + string(@result[2][@k]));
}"""


def version() -> str:
    return "Singular " + process.first_line(["Singular", "--dump-versiontuple"])


def basis(problem: Problem, method: str) -> Method:
    """`method` is slimgb or std."""
    setup = f"{_algebra(problem)}\nideal @input = {', '.join(problem.generators)};"
    script = TIMED.format(
        setup=f"{setup}\noption(redSB); option(redTail);",
        call=f"{method}(@input)",
        printing=_PRINT_BASIS,
    )
    return partial(time_script, method, script, lambda lines: answers.basis(lines, problem))


def bfunction(polynomial: str, method: str) -> Method:
    """`method` is bfct or bfctAnn."""
    variables = ", ".join(variables_of(polynomial))
    script = TIMED.format(
        setup=f'LIB "bfun.lib";\nring @ring = 0, ({variables}), dp;\npoly @input = {polynomial};',
        call=f"{method}(@input)",
        printing=_PRINT_ROOTS,
    )
    return partial(time_script, method, script, _read_roots)


def local_bfunction(polynomial: str) -> Method:
    """At the origin, which must be an isolated singularity."""
    script = TIMED.format(
        setup=f'LIB "gmssing.lib";\nring @ring = 0, ({", ".join(variables_of(polynomial))}), ds;\n'
        f"poly @input = {polynomial};",
        call="bernstein(@input)",
        printing=_PRINT_ROOTS,
    )
    return partial(time_script, "bernstein", script, _read_roots)


def _algebra(problem: Problem) -> str:
    """nc_algebra(C, D) means x_j*x_i = C[i,j]*x_i*x_j + D[i,j] for i < j."""
    variables, size = problem.variables, len(problem.variables)
    lines = [
        f"ring @commutative = {problem.characteristic}, ({', '.join(variables)}), {problem.order};",
        f"matrix @c[{size}][{size}] = {', '.join('1' * size * size)};",
        f"matrix @d[{size}][{size}];",
        "poly @product;",
    ]
    for relation in problem.relations:
        entry = f"[{variables.index(relation.earlier) + 1}, {variables.index(relation.later) + 1}]"
        # In a G-algebra, x_i*x_j leads the product.
        lines += [
            f"@product = {relation.product};",
            f"@c{entry} = leadcoef(@product);",
            f"@d{entry} = @product - lead(@product);",
        ]
    if problem.relations:
        lines += ["def @algebra = nc_algebra(@c, @d);", "setring @algebra;"]
    return "\n".join(lines)


def _read_roots(lines: list[str]) -> str:
    return answers.roots((root, int(count)) for root, count in map(str.split, lines))


def time_script(
    method: str, script: str, read_answer: Callable[[list[str]], str], cap: float
) -> Timing:
    with tempfile.NamedTemporaryFile("w", suffix=".sing") as file:
        file.write(script)
        file.flush()
        finished = process.run([*_COMMAND, file.name], cap + START_UP_SECONDS)
    if finished is None:
        return Timing(method, cap)
    # Singular reports errors on standard output, and still exits with 0.
    if error := re.search(r"^\s*\? (.*)", finished.output, re.MULTILINE):
        raise BenchError(f"Singular's {method} failed: {error[1]}")
    milliseconds, *lines = (
        line for line in finished.output.splitlines() if line and not line.startswith("//")
    )
    seconds = max(int(milliseconds), 1) / 1000
    return Timing(method, seconds, read_answer(lines), [finished.seconds], finished.peak_bytes)
