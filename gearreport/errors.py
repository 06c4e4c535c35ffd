"""The errors that reach a user."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any


class GearreportError(Exception):
    """Something the user can mend; the message says how."""


@dataclass(frozen=True)
class Problem:
    """One fault in a study: the dotted key, what is wrong and its cure, and the line if known."""

    key: str
    message: str
    line: int | None = None
    picture: Any = field(default=None, compare=False, repr=False)  # of a drawing at fault


class StudyError(GearreportError):
    """A study that cannot be read or solved, with every fault found in it."""

    def __init__(self, problems: Iterable[Problem], file: str = "") -> None:
        self.problems = tuple(problems)
        self.file = file
        super().__init__(self.problems, file)

    @classmethod
    def at(cls, key: str, message: str) -> "StudyError":
        return cls([Problem(key, message)])

    def __str__(self) -> str:
        def describe(problem: Problem) -> str:
            place = self.file + (f":{problem.line}" if problem.line else "")
            return ": ".join(part for part in (place, problem.key, problem.message) if part)

        return "\n".join(map(describe, self.problems))


class InfeasibleError(GearreportError):
    """A valid study whose design has no geometry. It becomes a failing report, not an error."""
