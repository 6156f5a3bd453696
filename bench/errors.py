"""The one error that the harness reports without a traceback."""


class BenchError(Exception):
    """A program is missing or failed, or an input cannot be used."""
