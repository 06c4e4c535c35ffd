"""Solving a study of any kind: its solver, then the user's requirements, then its sweep."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import StudyError
from ..result import Result
from ..solvers.solution import Solution
from ..studies.base import Study
from ..studies.loading import load, located
from .published import published_rows
from .requirements import judged
from .sweep import Observer, sweep_rows


def solve(study: Study | str | os.PathLike[str] | Mapping[str, Any]) -> Result:
    """Solve a study, or the study in a file or a dict.

    A design that fails its checks is a result like any other. `StudyError` means that the study
    itself must be mended.
    """
    solution = solution_of(study if isinstance(study, Study) else load(study))
    result = replace(solution.result)
    result._solution = solution
    return result


def solution_of(study: Study, observe: Observer = lambda variant: None) -> Solution[Any]:
    """The same, with the typed design from which a report is drawn."""
    try:
        solution = judged(study, advise=True)
        tables = dict(solution.record.tables)
        if study.sweep:
            tables["sweep"] = sweep_rows(solution, observe)
        if study.published:
            tables["published"] = published_rows(solution, tables)
    except StudyError as error:
        raise located(error.problems, study._origin) from None
    return replace(solution, record=replace(solution.record, tables=tables))
