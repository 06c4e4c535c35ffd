"""A conical hob in words: whether it can be made, and the crowning that it gives."""

from ...judging import Finding, failing
from ..solution import Wording
from .checks import GAP_WIDTH, ROOT_RADIUS, TIP_WIDTH
from .crown import Trace
from .design import PalloidDesign

NO_CROWNING = 5e-5  # mm: it would print as 0.0 µm

_FAULTS = {
    TIP_WIDTH: "the tooth is pointed",
    GAP_WIDTH: "the gap closes",
    ROOT_RADIUS: "the root reaches the axis",
}


def describe(design: PalloidDesign, findings: list[Finding]) -> Wording:
    study, notes = design.study, []
    hob = f"A {study.hand}-hand conical hob of module {study.normal_module:g} mm"
    if faults := [_FAULTS[f.rule] for f in failing(findings) if f.rule in _FAULTS]:
        summary = f"{hob} cannot be made: {', and '.join(faults)}."
    elif design.trace:
        summary = f"{hob} with a sound thread. {_crowning(design.trace)}"
    else:
        summary = f"{hob} with a sound thread."
    if design.curve == "ellipse" and design.thread.curve.is_parabola:
        notes.append(
            "No ellipse passes through these stations: at twice the distance from its vertex an"
            " ellipse sags at least four times as much. The best one is its limit, the parabola."
        )
    if design.trace:
        notes.append(
            "The trace is the one that the pitch cone's generator draws. The thread's lead angle,"
            " for which a machine's setting corrects, is not modelled; it moves the plain and the"
            " modified trace alike."
        )
    return Wording(summary, notes)


def _crowning(trace: Trace) -> str:
    if trace.spare < 0:
        return "It is too short for the crown gear's face."
    if abs(trace.departures).max() <= NO_CROWNING:
        return "Its trace is the involute, without crowning."
    toe, heel = (1000 * amount for amount in trace.crowning)
    return f"The flanks' mean crowning is {toe:.1f} µm at the toe and {heel:.1f} µm at the heel."
