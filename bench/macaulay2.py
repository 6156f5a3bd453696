"""Macaulay2 as a peer. Its own timer covers the computation only, which favours it."""

import tempfile
from functools import partial

from bench import answers, process
from bench.problems import variables_of
from bench.timing import Method, Timing

# Starting and loading the package are not timed, so they must not count towards the cap.
START_UP_SECONDS = 3.0

_LOCAL_B = """needsPackage "Dmodules";
R = QQ[{variables}];
f = {polynomial};
timed = elapsedTiming localBFunction(f, ideal gens R);
print toString timed#0;
for part in toList factor timed#1 do if degree part#0 != {{0}} then (
  c := flatten entries last coefficients(part#0, Monomials => {{1, (ring part#0)_0}});
  print(toString(-lift(c#0, QQ) / lift(c#1, QQ)) | " " | toString part#1));
"""


def version() -> str:
    return "Macaulay2 " + process.first_line(["M2", "--version"])


def local_bfunction(polynomial: str) -> Method:
    """At the origin."""
    script = _LOCAL_B.format(variables=", ".join(variables_of(polynomial)), polynomial=polynomial)
    return partial(_time, "localBFunction", script)


def _time(method: str, script: str, cap: float) -> Timing:
    with tempfile.NamedTemporaryFile("w", suffix=".m2") as file:
        file.write(script)
        file.flush()
        finished = process.run(["M2", "--script", file.name], cap + START_UP_SECONDS)
    if finished is None:
        return Timing(method, cap)
    seconds, *lines = finished.output.split("\n")[:-1]
    answer = answers.roots((root, int(count)) for root, count in map(str.split, lines))
    return Timing(method, float(seconds), answer, [finished.seconds], finished.peak_bytes)
