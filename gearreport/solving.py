"""Solving a study of any kind: its solver, then the user's requirements, then its sweep."""

import os
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from shapely.errors import ShapelyError

from .errors import InfeasibleError, Problem, StudyError
from .geometry.arrays import GeometryError
from .kinds import KINDS
from .progress import steps
from .result import Check, Result, Row, plain
from .studies.base import Study
from .studies.fields import suggest
from .studies.loading import load, located, varied
from .studies.messages import unit_of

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
        result = _judged(study, advise=True)
        if study.sweep:
            result.tables["sweep"] = _sweep(study, result)
        if study.published:
            result.tables["published"] = _published(study, result)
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


def _computed(study: Study) -> Result:
    """The solver's own result, holding only plain and finite numbers."""
    try:
        with np.errstate(all="ignore"):
            result: Result = KINDS[study.kind].solver(study)
        if not all(
            np.isfinite(a).all() for a in (*result.curves.values(), *result.surfaces.values())
        ):
            raise GeometryError("an outline is not finite")
    except InfeasibleError as error:
        return Result(
            summary=str(error), checks=[Check("geometry_exists", 0, min=1, advice=str(error))]
        )
    except (GeometryError, ShapelyError, np.linalg.LinAlgError) as error:
        raise StudyError.at(
            "", f"cannot be solved: {error}; check that its sizes suit each other"
        ) from error
    result.values = {name: plain(value) for name, value in result.values.items()}
    result.tables = {
        name: [{column: plain(value) for column, value in row.items()} for row in rows]
        for name, rows in result.tables.items()
    }
    result.checks = [
        replace(c, value=plain(c.value), min=plain(c.min), max=plain(c.max)) for c in result.checks
    ]
    return result


def _judged(study: Study, *, advise: bool) -> Result:
    result = _computed(study)
    if result.values:
        _require_numbers("requirements", list(study.requirements), result)
    unmet = []
    for name, limit in study.requirements.items():
        check = Check(name, result.values.get(name), *limit.bounds(name))
        if not check.ok:
            unmet.append(f"`{name}`")
            check = replace(check, advice=_advice(study, result, check)) if advise else check
        result.checks.append(replace(check, name=f"required {name}"))
    if unmet and result.values:
        result.summary += f" It fails the study's requirement on {', '.join(unmet)}."
    return result


def _require_numbers(table: str, names: list[str], result: Result) -> None:
    numbers = [name for name, value in result.values.items() if not isinstance(value, str)]
    if unknown := [name for name in names if name not in numbers]:
        raise StudyError(
            Problem(
                f"{table}.{name}",
                f"is not a number that this study computes; {suggest(name, numbers)}",
            )
            for name in unknown
        )


def _advice(study: Study, result: Result, check: Check) -> str:
    """Which input helps a failing requirement most, found by nudging each one and solving again."""
    if check.value is None or check.margin is None:
        return "This design has no such value. Mend its other checks first."
    known, trials = study.model_dump(), []
    for key in study._levers:
        now: Any = known
        for step in key.split("."):
            now = (
                (now[int(step)] if int(step) < len(now) else None)
                if isinstance(now, list)
                else (now or {}).get(step)
            )
        now = result.values.get(key.replace(".", "_")) if now is None else now
        if not isinstance(now, int | float) or not now:
            continue
        nudge = (
            max(1, round(0.05 * now))
            if isinstance(now, int)
            else abs(now) * (0.01 if "rolling" in key else 0.05)
        )
        for new in (now + nudge, now - nudge):
            try:
                other = _computed(varied(study, {key: new}))
            except StudyError:
                continue
            value = other.values.get(check.name)
            gain = (
                (replace(check, value=value).margin or 0) - check.margin if value is not None else 0
            )
            if gain > 1e-3 * abs(check.margin):
                trials.append((other.verdict == "pass", gain, key, now, new, value))
    if not trials:
        return (
            "No small change of one input helps. Explore with a `[sweep]`, or relax the"
            " requirement."
        )
    moves = [
        f"{'raise' if new > now else 'lower'} `{key}`: from {now:g} to {new:.4g} gives {value:.4g}"
        for *_, key, now, new, value in sorted(trials, reverse=True)[:2]
    ]
    advice = ". Or ".join(moves)
    return f"{advice[0].upper()}{advice[1:]}."


def _sweep(study: Study, base: Result) -> list[Row]:
    assert study.sweep
    if base.values:
        _require_numbers("sweep.show", study.sweep.show, base)
    headline = [
        name for name in KINDS[study.kind].headline if name in base.values or not base.values
    ]
    shown = list(dict.fromkeys([*(study.sweep.show or headline), *study.requirements]))
    units = {key: unit_of(type(study), key) for key in study.sweep.inputs}
    columns = {key: f"input {key}" + f" ({unit})" * bool(unit) for key, unit in units.items()}
    rows = []
    for values in steps(list(product(*study.sweep.inputs.values())), "Variants"):
        changes = dict(zip(study.sweep.inputs, values, strict=True))
        row: Row = {columns[key]: value for key, value in changes.items()}
        try:
            result = _judged(varied(study, changes), advise=False)
        except StudyError as error:
            why = "; ".join(f"{problem.key}: {problem.message}" for problem in error.problems)
            rows.append(row | {"verdict": "error"} | dict.fromkeys(shown) | {"reason": why})
            continue
        failing = ", ".join(check.name for check in result.checks if not check.ok)
        found = {name: result.values.get(name) for name in shown}
        rows.append(
            row
            | {"verdict": result.verdict}
            | found
            | {"reason": failing if result.values else result.summary}
        )
    return rows


def _published(study: Study, result: Result) -> list[Row]:
    rows = []
    for index, entry in enumerate(study.published):
        try:
            ours = _look_up(result, entry.of) if result.values else None
        except (LookupError, ValueError):
            message = f"names no number of this result; {suggest(entry.of, result.values)}"
            raise StudyError.at(f"published.{index}.of", message) from None
        difference = None if ours is None else ours - entry.figure
        rows.append(
            {
                "of": entry.of,
                "published": entry.figure,
                "ours": ours,
                "difference": difference,
                "source": entry.source,
                "reason": entry.reason,
            }
        )
    return rows


def _look_up(result: Result, path: str) -> float | None:
    if path in result.values:
        found = result.values[path]
    else:
        table, which, column = path.split(".")
        key, equals, wanted = which.partition("=")
        rows = result.tables[table]
        row = {str(row[key]): row for row in rows}[wanted] if equals else rows[int(which)]
        found = row[column]
    return None if found is None else float(found)
