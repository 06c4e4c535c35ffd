"""A rack in words: how much of the form it cuts as drawn."""

from ...judging import Finding
from ..solution import Wording
from .checks import FLANK_LEFTOVER
from .design import ProfileDesign


def describe(design: ProfileDesign, findings: list[Finding]) -> Wording:
    study, notes = design.study, []
    if study.rolling_radius is None:
        notes.append(
            f"The rolling radius of {design.radius:.3f} mm is the least at which every normal meets"
            " the circle and no flank needs a cusp in the rack. A larger one leaves more material"
            " in the hollows."
        )
    if study.form and study.count:
        notes += [*study.form.remarks, study.form.tooth_form.provenance([study.count])]
    if design.hob:
        notes += design.hob.notes()
    return Wording(_summary(design, findings), notes)


def _summary(design: ProfileDesign, findings: list[Finding]) -> str:
    flank = next(finding for finding in findings if finding.rule is FLANK_LEFTOVER)
    if not flank.ok:
        return (
            f"On a rolling radius of {design.radius:.3f} mm the rack leaves up to"
            f" {flank.measured:.3f} mm on a flank; it needs {design.least_radius:.3f} mm."
        )
    leaves = f"and leaves up to {design.leftover:.3f} mm"
    if not design.lost:
        extent = "as drawn"
    elif design.gap:
        extent = f"as drawn above Ø{design.form_diameter:.3f} mm, {leaves} below"
    else:
        extent = f"except in its hollows, {leaves} there"
    return f"A rack rolling on radius {design.radius:.3f} mm cuts the form {extent}."
