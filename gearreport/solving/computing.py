"""Running a kind's solver, and keeping its failures and non-finite numbers from the user."""

from dataclasses import replace

import numpy as np
from shapely.errors import ShapelyError

from ..errors import InfeasibleError, StudyError
from ..geometry.arrays import GeometryError
from ..kinds import KINDS
from ..result import Check, Result, plain
from ..studies.base import Study


def computed(study: Study) -> Result:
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
