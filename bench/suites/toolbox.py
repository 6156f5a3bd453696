"""Bernstein operators, rational annihilators and integration, against Singular's procedures.

Singular's answer is brought to our canonical form after its timer has stopped.
"""

import tempfile
from collections.abc import Callable
from pathlib import Path

from bench import answers, singular, weyl
from bench.comparison import Case, compare
from bench.problems import variables_of
from bench.report import Report
from bench.settings import Settings
from bench.suites.suite import Suite
from bench.timing import Method

QUALIFYING_SECONDS = 1.0

OPERATORS = {
    "operator-e6": "x^3+y^4+x*y^3",
    "operator-two-cusps": "(x^2-y^3)*(x^3-y^2)",
    "operator-t444": "x^4+y^4+z^4+x*y*z",
}
# The numerator and the denominator.
FRACTIONS = {
    "fraction-e6": ("x+y+z", "x^3+y^4+z^2"),
    "fraction-two-cusps": ("x+y+1", "(x^2-y^3)*(x^3-y^2)"),
    "fraction-reiffen67": ("x+y", "x^6+y^7+x*y^6"),
}
# Annihilators of exp(p(t, u, x)), which are integrated over t and u.
INTEGRANDS = {
    "integral-54": ["Dt+5*t^4-x*u", "Du+4*u^3-x*t", "Dx-t*u"],
    "integral-53": ["Dt+5*t^4-2*x*t*u", "Du+3*u^2-x*t^2", "Dx-t^2*u"],
    "integral-73": ["Dt+7*t^6-x*u", "Du+3*u^2-x*t", "Dx-t*u"],
}


class Toolbox(Suite):
    def cases(self, settings: Settings) -> list[str]:
        return [*OPERATORS, *FRACTIONS, *INTEGRANDS]

    def run(self, names: list[str], settings: Settings) -> Report:
        with tempfile.TemporaryDirectory() as directory:
            cases = [_case(name, settings.weyl, Path(directory) / name) for name in names]
            return compare(cases, singular.version(), QUALIFYING_SECONDS, settings)


def _case(name: str, binary: Path, file: Path) -> Case:
    if name in OPERATORS:
        arguments = ["bfunction", OPERATORS[name], "--operator"]
        ours = weyl.timed(
            "bfunction", [binary, *arguments], lambda answer: answers.operator(answer["operator"])
        )
        return Case(name, {"weyl": ours}, [_operator_modulo(OPERATORS[name])])
    if name in FRACTIONS:
        numerator, denominator = FRACTIONS[name]
        arguments = ["annihilator", denominator, "--power", "-1", "--times", numerator]
        peer = _ann_rat(numerator, denominator)
    else:
        ideal = ", ".join(INTEGRANDS[name])
        file.write_text(f"variables: t, u, x, Dt, Du, Dx\nrelations: weyl\nideal: {ideal}\n")
        arguments = ["integrate", str(file), "--over", "t,u"]
        peer = _integral_ideal(ideal)
    ours = weyl.timed(arguments[0], [binary, *arguments], lambda answer: _basis(answer["basis"]))
    return Case(name, {"weyl": ours}, [peer])


def _basis(lines: list[str]) -> str:
    return answers.basis(lines, characteristic=0)


def _in_dp(variables: list[str], central: str = "") -> str:
    """Leaves the ring @from for the Weyl algebra that weyl answers in."""
    names = ", ".join([*variables, *(f"D{x}" for x in variables), *central])
    pairs, size = len(variables), 2 * len(variables) + len(central)
    return f"""def @from = basering;
ring @plain = 0, ({names}), dp;
matrix @d[{size}][{size}];
for (@k = 1; @k <= {pairs}; @k++) {{ @d[@k, {pairs} + @k] = 1; }}
def @weyl = nc_algebra(1, @d);
setring @weyl;
short = 0; option(redSB); option(redTail);"""


def _print_ideal(name: str, variables: list[str]) -> str:
    return f"""setring @result;
{_in_dp(variables)}
ideal @basis = slimgb(imap(@from, {name}));
for (@k = 1; @k <= ncols(@basis); @k++) {{ print(string(@basis[@k])); }}"""


def _peer(call: str, setup: str, printing: str, read: Callable[[list[str]], str]) -> Method:
    libraries = 'LIB "dmod.lib"; LIB "dmodapp.lib"; LIB "bfun.lib";'
    return singular.timed(f"{libraries}\n{setup}", call, printing, read)


def _operator_modulo(f: str) -> Method:
    """Singular is given the annihilator and the b-function, which weyl must find in its time."""
    variables = variables_of(f)
    setup = f"""ring @ring = 0, ({", ".join(variables)}), dp;
poly @f = {f};
list @roots = bfctAnn(@f);
def @operators = Sannfs(@f);
setring @operators;
poly @f = imap(@ring, @f);
poly @b = fl2poly(imap(@ring, @roots), "s");
LD = groebner(LD);"""
    printing = f"""{_in_dp(variables, "s")}
ideal @shifted = slimgb(subst(imap(@from, LD), s, s + 1));
print(string(NF(imap(@from, @result), @shifted)));"""
    return _peer(
        "operatorModulo(@f, LD, @b)", setup, printing, lambda lines: answers.operator(lines[0])
    )


def _ann_rat(numerator: str, denominator: str) -> Method:
    variables = variables_of(f"{numerator} {denominator}")
    setup = f"ring @ring = 0, ({', '.join(variables)}), dp;"
    call = f"annRat({numerator}, {denominator})"
    return _peer(call, setup, _print_ideal("LD", variables), _basis)


def _integral_ideal(ideal: str) -> Method:
    setup = f"""ring @ring = 0, (t, u, x, Dt, Du, Dx), dp;
def @operators = Weyl();
setring @operators;
ideal @input = {ideal};"""
    call = "integralIdeal(@input, intvec(1, 1, 0))"
    return _peer(call, setup, _print_ideal("intIdeal", ["x"]), _basis)
