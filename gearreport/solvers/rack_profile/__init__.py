"""The rack that generates a given form, and what it cannot generate."""

from ...studies.rack_profile import RackProfile
from ..solution import Solution
from .checks import judge
from .design import ProfileDesign, design_of
from .record import record_of
from .wording import describe


def solve(study: RackProfile) -> Solution[ProfileDesign]:
    design = design_of(study)
    findings = judge(design)
    return Solution(study, design, findings, describe(design, findings), record_of(design))
