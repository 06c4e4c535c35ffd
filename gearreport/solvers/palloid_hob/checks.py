"""What a pass promises for a conical hob.

Its thread can be made: it has a tip, a gap and a core. It cuts no hollow flank. With a crown gear,
it is long enough to cut the whole face, and neither end of the tooth stands proud.
"""

from ...judging import ASSUMED, GEOMETRY, Finding, Rule
from .design import PalloidDesign

NARROWEST = 0.02  # modules: a knife edge, to a grinding wheel
THINNEST_CORE = 0.1  # modules
FLAT = 1.0  # µm: a lengthwise error that no marking compound shows

NOT_CHECKED = (
    "The thread's lead angle. The trace is the one that the pitch cone's generator draws, and a"
    " real hob set like that cuts into it.",
    "The bevel gears themselves: undercut, the contact pattern, and strength.",
    "Gashes, relief and the bore.",
)

_THICKER_ENDS = "Make `thickening` grow from the thinnest point towards both ends."

TIP_WIDTH = Rule(
    "least_tip_width",
    limit=f"{NARROWEST} modules",
    reason="The tooth is pointed.",
    source=ASSUMED,
    cure="The tooth is pointed. Lower `addendum` or `pressure_angle`.",
    fault="the tooth is pointed",
)
GAP_WIDTH = Rule(
    "least_gap_width",
    limit=f"{NARROWEST} modules",
    reason="The gap closes.",
    source=ASSUMED,
    cure="The gap closes. Lower `dedendum`, `pressure_angle` or `thickening`.",
    fault="the gap closes",
)
ROOT_RADIUS = Rule(
    "least_root_radius",
    limit=f"{THINNEST_CORE} modules",
    reason="The root reaches the axis.",
    source=ASSUMED,
    cure="The root reaches the axis. Raise `small_end_distance` or `cone_angle`.",
    fault="the root reaches the axis",
)
THREAD_TO_SPARE = Rule(
    "thread_to_spare",
    limit="With a crown gear: 0",
    reason="An end of the face is not cut.",
    source=GEOMETRY,
    cure="Lower `face_width`, or raise `turns` if the heel is short.",
    fault="it is too short for the crown gear's face",
)
HOLLOW = Rule(
    "hollow",
    limit=f"{FLAT:g} µm",
    reason="The teeth bear on both sides of the dip, and not between.",
    source=ASSUMED,
    cure=_THICKER_ENDS,
    fault="it cuts a hollow flank",
)
CROWNING_TOE, CROWNING_HEEL = (
    Rule(
        name,
        limit=f"With a crown gear: at least -{FLAT:g} µm",
        reason="The teeth bear on their edges at that end, and break out there.",
        source=ASSUMED,
        cure=_THICKER_ENDS,
        fault=f"the {end} stands proud",
    )
    for name, end in (("crowning_toe", "toe"), ("crowning_heel", "heel"))
)
RULES = (TIP_WIDTH, GAP_WIDTH, ROOT_RADIUS, HOLLOW, THREAD_TO_SPARE, CROWNING_TOE, CROWNING_HEEL)


def judge(design: PalloidDesign) -> list[Finding]:
    module = design.study.normal_module
    findings = [
        TIP_WIDTH.found(design.least_tip_width, low=NARROWEST * module),
        GAP_WIDTH.found(design.least_gap_width, low=NARROWEST * module),
        ROOT_RADIUS.found(design.least_root_radius, low=THINNEST_CORE * module),
        HOLLOW.found(1000 * design.hollow, high=FLAT),
    ]
    if trace := design.trace:
        toe, heel = trace.crowning
        findings += [
            THREAD_TO_SPARE.found(trace.spare, low=0),
            CROWNING_TOE.found(1000 * toe, low=-FLAT),
            CROWNING_HEEL.found(1000 * heel, low=-FLAT),
        ]
    return findings
