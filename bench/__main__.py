"""The command line: python3 -m bench SUITE..."""

import argparse
import sys
from pathlib import Path

from bench import report
from bench.errors import BenchError
from bench.settings import BENCH_DIRECTORY, Settings
from bench.suites import SUITES


def parse_arguments() -> tuple[list[str], Settings]:
    parser = argparse.ArgumentParser(
        prog="python3 -m bench", description="Time weyl beside its peers and compare the answers."
    )
    option = parser.add_argument
    option("suites", nargs="+", choices=SUITES, metavar="SUITE", help=", ".join(SUITES))
    option(
        "--weyl",
        type=Path,
        default=BENCH_DIRECTORY.parent / "target" / "release" / "weyl",
        metavar="PATH",
        help="the binary to measure (default: the release build)",
    )
    option("--msolve", type=Path, metavar="PATH", help="msolve's binary (default: look for it)")
    option(
        "--only",
        type=lambda names: names.split(","),
        default=[],
        metavar="CASE,...",
        help="run just these cases",
    )
    option("--all", action="store_true", dest="all_cases", help="run the non-default cases too")
    option(
        "--cap",
        type=float,
        default=300.0,
        metavar="SECONDS",
        help="stop any one run after this long (default: %(default)g)",
    )
    option(
        "--likely-method-only",
        action="store_true",
        help="skip the peer's other methods, which about halves the time",
    )
    option(
        "--rounds",
        type=int,
        default=3,
        metavar="N",
        help="repetitions in the parallel and service suites (default: %(default)s)",
    )
    option(
        "--buchberger-case",
        default="gkz-013479",
        metavar="CASE",
        help="the case for --algorithm buchberger (default: %(default)s)",
    )
    option(
        "--workers",
        default="16,64",
        metavar="N,...",
        help="the simulated numbers of workers (default: %(default)s)",
    )
    options = vars(parser.parse_args())
    suites, settings = options.pop("suites"), Settings(**options)
    if settings.cap <= 0 or settings.rounds <= 0:
        parser.error("--cap and --rounds must be positive")
    if not settings.weyl.is_file():
        parser.error(f"{settings.weyl} is missing: build it with scripts/weyl --version")
    known = [case for suite in suites for case in SUITES[suite].cases(settings)]
    if unknown := [case for case in settings.only if case not in known]:
        parser.error(f"no case {', '.join(unknown)}; choose from {', '.join(known)}")
    return suites, settings


def main() -> int:
    # Rational coefficients can be longer than Python converts by default.
    sys.set_int_max_str_digits(0)
    suites, settings = parse_arguments()
    failed = False
    for name in suites:
        suite = SUITES[name]
        cases = settings.select(suite.default_cases(settings), suite.cases(settings))
        if not cases:
            continue
        try:
            result = suite.run(cases, settings)
            print(report.markdown(name, result), flush=True)
            report.progress(f"Wrote {report.save(name, result, settings)}")
            failed |= bool(result.failures)
        except BenchError as error:
            report.progress(f"{name}: {error}")
            failed = True
    return int(failed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
