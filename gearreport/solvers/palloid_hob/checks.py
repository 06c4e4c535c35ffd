"""What a pass promises for a conical hob.

Its thread can be made: it has a tip, a gap and a core. With a crown gear, it is long enough to cut
the whole face.
"""

from ...judging import ASSUMED, GEOMETRY, Finding, Rule
from .design import PalloidDesign

NARROWEST = 0.02  # modules: a knife edge, to a grinding wheel
THINNEST_CORE = 0.1  # modules

TIP_WIDTH = Rule(
    "least_tip_width",
    limit=f"{NARROWEST} modules",
    reason="The tooth is pointed.",
    source=ASSUMED,
    cure="The tooth is pointed. Lower `addendum` or `pressure_angle`.",
)
GAP_WIDTH = Rule(
    "least_gap_width",
    limit=f"{NARROWEST} modules",
    reason="The gap closes.",
    source=ASSUMED,
    cure="The gap closes. Lower `dedendum`, `pressure_angle` or `thickening`.",
)
ROOT_RADIUS = Rule(
    "least_root_radius",
    limit=f"{THINNEST_CORE} modules",
    reason="The root reaches the axis.",
    source=ASSUMED,
    cure="The root reaches the axis. Raise `small_end_distance` or `cone_angle`.",
)
THREAD_TO_SPARE = Rule(
    "thread_to_spare",
    limit="With a crown gear: 0",
    reason="An end of the face is not cut.",
    source=GEOMETRY,
    cure="Lower `face_width`, or raise `turns` if the heel is short.",
)
RULES = (TIP_WIDTH, GAP_WIDTH, ROOT_RADIUS, THREAD_TO_SPARE)


def judge(design: PalloidDesign) -> list[Finding]:
    module = design.study.normal_module
    findings = [
        TIP_WIDTH.found(design.least_tip_width, low=NARROWEST * module),
        GAP_WIDTH.found(design.least_gap_width, low=NARROWEST * module),
        ROOT_RADIUS.found(design.least_root_radius, low=THINNEST_CORE * module),
    ]
    if design.trace:
        findings.append(THREAD_TO_SPARE.found(design.trace.spare, low=0))
    return findings
