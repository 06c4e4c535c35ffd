"""Running a kind's solver, and keeping its failures from the user."""

from typing import Any

import numpy as np
from shapely.errors import ShapelyError

from ..errors import InfeasibleError, StudyError
from ..geometry.arrays import GeometryError
from ..kinds import KINDS
from ..solvers.solution import GEOMETRY_EXISTS, Record, Solution, Wording
from ..studies.base import Study


def computed(study: Study) -> Solution[Any]:
    """The solver's own solution, or a failing one without a design."""
    try:
        with np.errstate(all="ignore"):
            solution: Solution[Any] = KINDS[study.kind].solver(study)
        shapes = (*solution.record.curves.values(), *solution.record.surfaces.values())
        if not all(np.isfinite(points).all() for points in shapes):
            raise GeometryError("an outline is not finite")
    except InfeasibleError as error:
        finding = GEOMETRY_EXISTS.found(0, low=1, advice=str(error))
        return Solution(study, None, [finding], Wording(str(error)), Record())
    except (GeometryError, ShapelyError, np.linalg.LinAlgError) as error:
        raise StudyError.at(
            "", f"cannot be solved: {error}; check that its sizes suit each other"
        ) from error
    return solution
