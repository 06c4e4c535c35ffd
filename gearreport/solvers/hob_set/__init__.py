"""The fewest hobs that cut a whole product range."""

from ...studies.hob_set import HobSet
from ..hob_range.checks import limits_of
from ..solution import Solution
from .checks import judge
from .design import SetDesign, design_of
from .record import record_of
from .wording import describe


def solve(study: HobSet) -> Solution[SetDesign]:
    design = design_of(study, limits_of(study))
    findings = judge(design)
    return Solution(study, design, findings, describe(design, findings), record_of(design))
