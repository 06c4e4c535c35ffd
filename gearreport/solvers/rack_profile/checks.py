"""What a pass promises for the rack of a form.

A rack exists (`geometry_exists`). It generates every flank, never cuts into the drawn form, and its
table of lines and arcs redraws it. Material may stay in concave corners and fillets.
"""

from ...judging import GEOMETRY, STUDY, Finding, Rule
from ..solution import GEOMETRY_EXISTS
from .design import ProfileDesign, rounded_up
from .stretches import LOOP

FLANK_LEFTOVER = Rule(
    "flank_leftover",
    limit="The study's `tolerance`",
    reason="The rolling circle is too small to generate a flank.",
    source=GEOMETRY,
    cure="Raise `rolling_radius`.",
)
FIT_ERROR = Rule(
    "fit_error",
    limit="The study's `tolerance`",
    reason="A tool ground to the table of lines and arcs is not the rack that was rolled.",
    source=GEOMETRY,
    cure="Raise `tolerance`.",
)
UNDERCUT = Rule(
    "undercut",
    limit="Twice the study's `tolerance`: once for the rack, and once for the cut",
    reason="The rack cuts into the drawn form.",
    source=GEOMETRY,
    cure="Raise `rolling_radius`.",
)
LEFTOVER = Rule(
    "leftover",
    limit="`allowed_leftover`, if the study gives it",
    reason="The mating part needs the space in a corner or fillet.",
    source=STUDY,
    cure="Lower `rolling_radius`, or draw larger fillets.",
)
RULES = (GEOMETRY_EXISTS, FLANK_LEFTOVER, FIT_ERROR, UNDERCUT, LEFTOVER)


def judge(design: ProfileDesign) -> list[Finding]:
    study, least = design.study, design.least_radius
    on_flanks = max((s.leftover for s in design.lost if s.cause != LOOP), default=0.0)
    larger = f"Raise `rolling_radius` to at least {rounded_up(least):.3f} mm."
    findings = [
        FLANK_LEFTOVER.found(on_flanks, high=study.tolerance, advice=larger),
        FIT_ERROR.found(design.fit_error, high=study.tolerance),
    ]
    if design.gap:
        findings.append(UNDERCUT.found(design.undercut, high=2 * study.tolerance, advice=larger))
    if study.allowed_leftover is not None:
        smaller = f"Lower `rolling_radius` towards {least:.3f} mm, or draw larger fillets."
        findings.append(
            LEFTOVER.found(design.leftover, high=study.allowed_leftover, advice=smaller)
        )
    return findings
