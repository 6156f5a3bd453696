"""Small problems on which a plain method stalls, against Singular's procedure for each."""

import re
import tempfile
from pathlib import Path

from bench import answers, problems, singular, weyl
from bench.comparison import Case, compare
from bench.problems import Problem
from bench.report import Report
from bench.settings import Settings
from bench.suites.suite import Suite

# Files of ideals/, with the field in which they are solved under lp.
LEXICOGRAPHIC = {
    "lex-cyclic6": ("cyclic6", "GF(32003)"),
    "lex-cyclic6-qq": ("cyclic6", "QQ"),
    "lex-cyclic7": ("cyclic7", "GF(32003)"),
    "lex-katsura10": ("katsura10", "GF(32003)"),
}
BASES = {
    "lex-curve": "variables: t, x, y, z\norder: lp\nideal: x-t^7-t^2, y-t^9+t, z-t^11-t^3",
    "lex-surface": "field: 32003\nvariables: u, v, x, y, z\norder: lp\n"
    "ideal: x-u^3-u*v, y-v^3-u^2, z-u^2*v-v",
}
# The tails of a standard basis are not unique, so the leads are compared.
LOCAL = {
    "local-tails": "variables: x, y, z, w\norder: ds\nideal: x+y^7*z^3+x^5*w^4*z+z^11, "
    "y+x^9*z^2+w^3*y^6*z^4+x*w^12, z^2+x^7*w^5+y^13+w^12, w^2+x*y*z^8+x^10+y^6*w^5",
    "local-unit": "variables: x, y, z\norder: ds\nideal: x^5+y^7*z, y^4+x^9*z^3, 1+x^9*y^9+z^17",
}
DIMENSIONS = {
    "dimension-edges": [f"a{i}*b{i}" for i in range(20)],
    "dimension-triangles": [f"{u}{i}*{v}{i}" for i in range(12) for u, v in ("ab", "ac", "bc")],
}
BFUNCTIONS = [
    "x^5*y^4*z^3",
    "a*b*c*d*e*f",
    "x^7+y^9",
    "x^4+y^4+z^4",
    "x^2*y+y^5+z^3",
    "(x^2+y^3)*(z^2+w^3)",
    "x^5+y^5+z^5-1",
    "(x+y+z)^3+(x-y)^4",
]
AT_THE_ORIGIN = ["x^7+y^8+z^9", "x^11+y^13+z^17", "x^2+y^2+z^2+x^7*y^5+z^9*x"]


class Easy(Suite):
    def cases(self, settings: Settings) -> list[str]:
        return [*LEXICOGRAPHIC, *BASES, *LOCAL, *DIMENSIONS, *BFUNCTIONS, *AT_THE_ORIGIN]

    def run(self, names: list[str], settings: Settings) -> Report:
        with tempfile.TemporaryDirectory() as directory:
            files = (Path(directory) / f"{number}.weyl" for number in range(len(names)))
            cases = [_case(*pair, settings.weyl) for pair in zip(names, files, strict=True)]
            return compare(cases, singular.version(), singular.LEAST_RELIABLE_SECONDS, settings)


def _case(name: str, file: Path, binary: Path) -> Case:
    if name in BFUNCTIONS:
        peer = [singular.bfunction(name, method) for method in ("bfctAnn", "bfct")]
        return Case(name, {"weyl": weyl.bfunction(binary, name)}, peer)
    if name in AT_THE_ORIGIN:
        ours = weyl.bfunction(binary, name, "--at", problems.origin(name))
        return Case(name, {"weyl": ours}, [singular.local_bfunction(name)])
    if name in DIMENSIONS:
        return _dimension(name, file, binary)
    if name in LOCAL:
        return _local(name, file, binary)
    if name in LEXICOGRAPHIC:
        source, field = LEXICOGRAPHIC[name]
        text = problems.path_of(source).read_text(encoding="utf-8")
        text = re.sub(r"(?m)^(field|order):.*\n", "", text)
        problem, methods = _written(file, f"field: {field}\norder: lp\n{text}"), ["stdfglm"]
    else:
        problem, methods = _written(file, BASES[name]), ["groebner", "std", "slimgb"]
    peer = [singular.basis(problem, method) for method in methods]
    return Case(name, {"weyl": weyl.basis(binary, problem)}, peer)


def _local(name: str, file: Path, binary: Path) -> Case:
    def leads(elements: list[str]) -> str:
        return answers.basis((re.split(r"(?<=.)[+-]", element)[0] for element in elements), 0)

    problem = _written(file, LOCAL[name])
    ours = weyl.timed("gb", [binary, "gb", file], lambda answer: leads(answer["basis"]))
    peer = singular.timed(
        f"ring @ring = 0, ({', '.join(problem.variables)}), ds;",
        f"std(ideal({', '.join(problem.generators)}))",
        singular.PRINT_BASIS,
        leads,
    )
    return Case(name, {"weyl": ours}, [peer])


def _dimension(name: str, file: Path, binary: Path) -> Case:
    ideal = ", ".join(DIMENSIONS[name])
    variables = ", ".join(problems.variables_of(ideal))
    _written(file, f"variables: {variables}\nideal: {ideal}")
    ours = weyl.timed(
        "dimension", [binary, "dimension", file], lambda answer: answers.digest(answer["dimension"])
    )
    peer = singular.timed(
        f"ring @ring = 0, ({variables}), dp;\nideal @input = {ideal};",
        "dim(std(@input))",
        "print(@result);",
        lambda lines: answers.digest(int(lines[0])),
    )
    return Case(name, {"weyl": ours}, [peer])


def _written(file: Path, text: str) -> Problem:
    file.write_text(text + "\n", encoding="utf-8")
    return problems.read(file)
