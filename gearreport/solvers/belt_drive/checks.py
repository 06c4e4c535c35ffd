"""What a pass promises for a belt drive.

The pulleys exist (`geometry_exists`), and follow the table that they were made from
(`law_fit_error`). They are convex, clear each other, and give the law. The belt stays taut, by
itself or with an idler that has room to move. A toothed belt's grooves can be built at every bend.
"""

from ...judging import ASSUMED, GEOMETRY, STUDY, Finding, Rule
from ..law import LAW_FIT_ERROR, MOST_FIT_ERROR
from ..solution import GEOMETRY_EXISTS
from .design import BeltDesign
from .drive import Drive
from .remedy import SIZES
from .sizing import Sizing
from .strict import STRICT_ENOUGH

# In percent.
NO_SLACK = 0.002  # the figure of Stachel's example, far below a belt's stretch
LARGEST_SPEED_ERROR = 0.02

_LESS_MODULATION = "Reduce the modulation, or try another driver size."

DRIVER_CONVEX, DRIVEN_CONVEX = (
    Rule(
        name,
        limit="0",
        reason="A belt cannot follow a hollow.",
        source=GEOMETRY,
        cure=_LESS_MODULATION,
    )
    for name in ("driver_least_radius", "driven_least_radius")
)
PULLEY_CLEARANCE = Rule(
    "pulley_clearance",
    limit="0",
    reason="The pulleys collide.",
    source=GEOMETRY,
    cure="Raise `centre_distance`, or make the driver smaller.",
)
BEND_RADIUS = Rule(
    "bend_radius",
    limit="`least_bend_radius`, if the study gives it",
    reason="The belt's cords tire and break.",
    source=STUDY,
    cure=_LESS_MODULATION,
)
SPEED_ERROR = Rule(
    "speed_error_percent",
    limit=f"{LARGEST_SPEED_ERROR} %",
    reason="The finished pulleys do not give the law.",
    source=ASSUMED,
    cure=_LESS_MODULATION,
)
LENGTH_VARIATION = Rule(
    "length_variation_percent",
    limit=f"`allowed_slack_percent`, or without a tightener {NO_SLACK} %",
    reason="A slack belt slips, or jumps teeth.",
    source="Stachel's example",
    cure="Add a `[tightener]`, or raise `allowed_slack_percent`.",
)
IDLER_TRAVEL = Rule(
    "idler_travel",
    limit="`max_travel`; without it, any travel that takes up the slack",
    reason="The idler reaches its stop, and the belt goes slack.",
    source=STUDY,
    cure="Move the idler's `position` further into the span, or change its `direction`: a"
    " deflected span needs less travel.",
)
IDLER_CLEARANCE = Rule(
    "idler_clearance",
    limit="0",
    reason="The idler strikes a pulley, or the other span.",
    source=GEOMETRY,
    cure="Move the idler's `position` towards the middle of the lower span, or lower its `radius`.",
)
GROOVES_FIT = Rule(
    "grooves_fit",
    limit="With a `form`: 1",
    reason="At a tight bend the grooves leave no tooth between them.",
    source=GEOMETRY,
    cure="Raise the driver's `teeth`, or use a finer belt.",
)
RULES = (
    GEOMETRY_EXISTS,
    LAW_FIT_ERROR,
    DRIVER_CONVEX,
    DRIVEN_CONVEX,
    PULLEY_CLEARANCE,
    BEND_RADIUS,
    SPEED_ERROR,
    LENGTH_VARIATION,
    IDLER_TRAVEL,
    IDLER_CLEARANCE,
    GROOVES_FIT,
)


def pulleys_work(sizing: Sizing, drive: Drive) -> bool:
    """Whether the checks hold that the modulation and the driver's size decide."""
    is_taut = drive.variation <= NO_SLACK or not sizing.is_strict
    return min(drive.least_radii) > (sizing.study.belt.least_bend_radius or 0) and is_taut


def is_a_remedy(sizing: Sizing, drive: Drive) -> bool:
    """Pulleys that are advised must also clear each other, and be strict with room to spare."""
    is_taut = drive.variation < STRICT_ENOUGH or not sizing.is_strict
    return pulleys_work(sizing, drive) and drive.clearance > 0 and is_taut


def judge(design: BeltDesign) -> list[Finding]:
    drive, cure, findings = design.drive, pulley_cure(design), []
    if drive.law.fit_error is not None:
        findings.append(LAW_FIT_ERROR.found(drive.law.fit_error, high=MOST_FIT_ERROR))
    findings += [
        DRIVER_CONVEX.found(drive.least_radii[0], low=0, advice=cure),
        DRIVEN_CONVEX.found(drive.least_radii[1], low=0, advice=cure),
        PULLEY_CLEARANCE.found(drive.clearance, low=0),
    ]
    if least := design.study.belt.least_bend_radius:
        on_idler = design.bend_radius < min(drive.least_radii)
        advice = "Raise the tightener's `radius`." if on_idler else cure
        findings.append(BEND_RADIUS.found(design.bend_radius, low=least, advice=advice))
    if drive.convex:
        findings.append(SPEED_ERROR.found(drive.speed_error, high=LARGEST_SPEED_ERROR, advice=cure))
    if drive.has_belt:
        findings += _slack(design, cure)
    if design.grooves and design.grooves.fault:
        advice = f"At the tightest bend {design.grooves.fault}. {GROOVES_FIT.cure}"
        findings.append(GROOVES_FIT.found(0, low=1, advice=advice))
    return findings


def _slack(design: BeltDesign, cure: str) -> list[Finding]:
    study, findings = design.study, []
    if not study.tightener or study.allowed_slack_percent is not None:
        allowed = NO_SLACK if study.allowed_slack_percent is None else study.allowed_slack_percent
        advice = cure if design.sizing.is_strict else ""
        findings.append(LENGTH_VARIATION.found(design.drive.variation, high=allowed, advice=advice))
    if study.tightener and design.idler:
        most, travel = study.tightener.max_travel, design.idler.travel
        findings.append(IDLER_TRAVEL.found(travel, low=None if most else 0, high=most))
        findings.append(IDLER_CLEARANCE.found(design.idler.clearance, low=0))
    return findings


def pulley_cure(design: BeltDesign) -> str:
    """What would work, if these pulleys do not."""
    if not (remedy := design.remedy):
        return _LESS_MODULATION
    if remedy.share:
        damp = f"Scale the modulation to {100 * remedy.share:.1f} % or less."
    else:
        damp = "Less modulation does not help."
    if remedy.radius:
        return f"{damp} A driver `mean_radius` of {remedy.radius:.4g} mm works with all of it."
    least, most = (size * design.sizing.radius for size in (min(SIZES), max(SIZES)))
    return f"{damp} No other driver size tried, from {least:.3g} to {most:.3g} mm, helps."
