"""Which tooth counts one hob can cut."""

from ...studies.hob_range import HobRange
from ..solution import Solution
from .checks import judge, limits_of
from .design import RangeDesign, design_of
from .record import record_of
from .wording import describe


def solve(study: HobRange) -> Solution[RangeDesign]:
    design = design_of(study, limits_of(study))
    findings = judge(design)
    return Solution(study, design, findings, describe(design, findings), record_of(design))
