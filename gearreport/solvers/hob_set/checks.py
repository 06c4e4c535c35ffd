"""What a pass promises for a set of hobs.

Every count asked for is cut by one of the hobs (`counts_out_of_reach`). Each hob, at each of its
counts, passes as it would in a `hob-range` study of its own: the gap cut from the blank meets the
form's limits on `depth`, `flank_angle`, `chord_angle`, `rounding_height`, `form_error`,
`roller_clearance` and `outside_band`, and any that the study sets on `shift`, `root_leftover`,
`land_skim` or `tip_edge_angle`.
"""

from ...judging import Finding
from ..hob_range import checks as one_hob
from ..phrases import listed
from ..solution import GEOMETRY_EXISTS
from .design import SetDesign

RULES = tuple(rule for rule in one_hob.RULES if rule is not GEOMETRY_EXISTS)


def judge(design: SetDesign) -> list[Finding]:
    advice = "Widen `[limits]`, or leave these counts out."
    if design.missed:
        advice = f"No hob meets the limits at {listed(design.missed, 8)} teeth. {advice}"
    findings = [one_hob.COUNTS_OUT_OF_REACH.found(len(design.missed), high=0, advice=advice)]
    for hob in design.hobs:
        findings += one_hob.judge_cuts(hob.cuts, hob.limits, hob.tool.design_teeth)
    return findings
