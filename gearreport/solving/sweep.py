"""Every variant of a `[sweep]`, solved and judged."""

from itertools import product

from ..errors import StudyError
from ..kinds import KINDS
from ..progress import steps
from ..result import Result, Row
from ..studies.base import Study
from ..studies.loading import varied
from ..studies.messages import unit_of
from .requirements import judged, require_numbers


def sweep_rows(study: Study, base: Result) -> list[Row]:
    assert study.sweep
    if base.values:
        require_numbers("sweep.show", study.sweep.show, base)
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
            result = judged(varied(study, changes), advise=False)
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
