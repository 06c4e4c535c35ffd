"""The register of breaches: for each check, a design that fails it and the value to expect.

An expected value comes from a closed form or a brute-force motion, never from the solver.
"""

from dataclasses import dataclass

BREACHES = {}


@dataclass
class Breach:
    findings: list
    value: float
    low: float | None = None
    high: float | None = None
    within: float = 1e-6
    advice: str = ""  # words that it must hold
    teeth: int | None = None


def breaks(kind, name):
    def register(function):
        BREACHES[kind, name] = function
        return function

    return register
