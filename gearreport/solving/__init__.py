"""Solving a study of any kind: its solver, then the user's requirements, then its sweep."""

import os
from typing import Any

from ..errors import StudyError
from ..result import Result
from ..studies.base import Study
from ..studies.loading import load, located
from .published import published_rows
from .requirements import judged
from .sweep import sweep_rows

_DESCRIPTIVE = {"kind", "format", "published"}


def solve(study: Study | str | os.PathLike[str]) -> Result:
    """Solve a study, or the study in a file.

    A design that fails its checks is a result like any other. `StudyError` means that the study
    itself must be mended.
    """
    if not isinstance(study, Study):
        study = load(study)
    origin = study._origin
    try:
        result = judged(study, advise=True)
        if study.sweep:
            result.tables["sweep"] = sweep_rows(study, result)
        if study.published:
            result.tables["published"] = published_rows(study, result)
    except StudyError as error:
        raise located(error.problems, origin) from None
    result.kind, result.title, result.input_hash = study.kind, study.title, origin.digest
    result.notes += origin.warnings
    result.inputs = flattened(
        study.model_dump(by_alias=True, exclude_unset=True, exclude=_DESCRIPTIVE)
    )
    result.inputs |= {f"file {name}": file.digest[:12] for name, file in origin.files.items()}
    return result


def flattened(table: dict[Any, Any], prefix: str = "") -> dict[str, Any]:
    """Nested tables as one, with dotted keys."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            value = dict(enumerate(value))
        flat |= (
            flattened(value, f"{prefix}{key}.")
            if isinstance(value, dict)
            else {f"{prefix}{key}": value}
        )
    return flat
