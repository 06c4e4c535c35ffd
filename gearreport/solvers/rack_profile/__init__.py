"""The rack that generates a given form, and what it cannot generate."""

from dataclasses import dataclass

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...forms.gap import Gap
from ...geometry.arcs import tangent_arcs
from ...geometry.arrays import Floats, GeometryError, Points, slab, xy
from ...geometry.chain import Chain
from ...geometry.envelope import Conjugate, circle, from_rack, to_rack
from ...geometry.rack import Generated, cut_gap, least_radius, rack_for_gap, rack_for_profile
from ...geometry.sampling import sample
from ...result import Check, Part, Result
from ...studies.rack_profile import RackProfile
from ...studies.shapes import segment_chain
from ..hobbing.hob import Hob, add_hob
from ..hobbing.tool import Tool
from .stretches import LOOP, arc_rows, lost_stretches, roll_limits, within


@dataclass(frozen=True)
class ProfileDetail:
    profile: Points
    gap: Gap | None
    radius: float
    fitted: Chain
    cut: Points
    contacts: list[Conjugate]  # one for each stretch that is cut as drawn
    lost: list[Points]
    hob: Hob | None


def solve(study: RackProfile) -> Result:
    result = Result()
    gap, profile = _drawn(study, result)
    tolerance = min(study.tolerance, profile.length.sum() / 2000)
    least = least_radius(profile)
    radius = study.rolling_radius or float(np.ceil(least * 1000) / 1000)
    try:
        if not 0.2 * least <= radius <= 20 * abs(profile.points(profile.grid())).max():
            raise GeometryError("the rolling circle is out of all proportion to the form")
        generated, cut = _generate(profile, gap, radius, tolerance)
    except GeometryError as error:
        raise InfeasibleError(
            f"No rack exists: {error}. Set `rolling_radius` to about {least:.3f} mm."
        ) from None
    rack = generated.rack
    lost = lost_stretches(
        profile, generated.spans, radius, cut, tolerance, periodic=gap is not None
    )
    stretches = [row for row, _ in lost]
    fitted = tangent_arcs(rack, tolerance)
    result.values = {
        "rolling_radius": radius,
        "least_rolling_radius": least,
        "leftover": max((row["leftover"] for row in stretches), default=0.0),
        "rack_arcs": int((fitted.length > 0).sum()),
        "fit_error": abs(fitted.nearest(rack.points(rack.grid(4, 0.05)))[1]).max(),
    }
    result.tables = {
        "segments": roll_limits(profile, radius),
        "not_generated": stretches,
        "rack_arcs": arc_rows(fitted),
    }
    contacts = [
        _contact(profile, span, radius, tolerance) for span in within(generated.spans, len(profile))
    ]
    edge, drawn = rack.polyline(tolerance), profile.polyline(tolerance)
    result.curves = {
        "rack": xy(edge),
        "profile": xy(drawn),
        "line_of_action": xy(
            np.concatenate([c.action for c in contacts] or [np.zeros(0, complex)])
        ),
    }
    hob = None
    if gap:
        tool, teeth = Tool(rack), int(gap.teeth)
        result.values |= {
            "rack_pitch": tool.pitch,
            "outside_diameter": 2 * gap.outside_radius,
            "root_diameter": 2 * abs(cut).min(),
            "form_diameter": max(
                (row["to_diameter"] for row in stretches), default=2 * gap.root_radius
            ),
            "undercut": max(-profile.nearest(cut)[1].min(), 0),
        }
        result.curves["gap"] = xy(cut)
        result._parts = {"rack": Part(tool.body(tolerance)), "part": Part(cut, teeth)}
        hob = add_hob(result, study.hob, rack, teeth, 0, gap.outside_radius, tolerance)
    else:
        back = edge.imag.max() + 0.2 * abs(edge[-1] - edge[0])
        result._parts = {"rack": Part(slab(edge, back))}
    _judge(study, result)
    result._detail = ProfileDetail(
        drawn, gap, radius, fitted, cut, contacts, [p for _, p in lost], hob
    )
    return result


def _drawn(study: RackProfile, result: Result) -> tuple[Gap | None, Chain]:
    if study.segments:
        return None, segment_chain(study.segments)
    assert study.form and study.count
    family = study.form.family()
    try:
        gap = family.gap(study.count)
    except GeometryError as error:
        raise StudyError.at("form", str(error)) from None
    result.notes += [*study.form._remarks(), family.provenance([study.count])]
    return gap, gap.chain


def _generate(
    profile: Chain, gap: Gap | None, radius: float, tolerance: float
) -> tuple[Generated, Points]:
    """The rack, and what it cuts."""
    if gap:
        generated = rack_for_gap(profile, int(gap.teeth), radius, tolerance)
        return (
            generated,
            cut_gap(generated.rack, int(gap.teeth), 0, gap.outside_radius, tolerance)[0],
        )
    generated = rack_for_profile(profile, radius, tolerance)
    rack = generated.rack

    def cut(t: Floats) -> Points:
        return from_rack(*rack.at(t), circle(radius), abs(profile.points(profile.grid())).max())[0]

    return generated, cut(sample(cut, rack.grid(), tolerance))


def _contact(
    profile: Chain, span: tuple[float, float], radius: float, tolerance: float
) -> Conjugate:
    def conjugate(t: Floats) -> Conjugate:
        return to_rack(*profile.at(t), radius)

    grid = profile.grid(8, 0.05)
    t = np.r_[span[0], grid[(grid > span[0]) & (grid < span[1])], span[1]]
    return conjugate(sample(lambda u: conjugate(u).action, t, tolerance))


def _judge(study: RackProfile, result: Result) -> None:
    values, stretches = result.values, result.tables["not_generated"]
    radius, least = values["rolling_radius"], values["least_rolling_radius"]
    flank = max((row["leftover"] for row in stretches if row["cause"] != LOOP), default=0.0)
    raise_it = f"Raise `rolling_radius` to at least {np.ceil(least * 1000) / 1000:.3f} mm."
    result.checks = [
        Check("flank_leftover", flank, max=study.tolerance, advice=raise_it),
        Check("fit_error", values["fit_error"], max=study.tolerance, advice="Raise `tolerance`."),
    ]
    if "undercut" in values:
        result.checks.append(
            Check("undercut", values["undercut"], max=2 * study.tolerance, advice=raise_it)
        )
    if study.allowed_leftover is not None:
        advice = f"Lower `rolling_radius` towards {least:.3f} mm, or draw larger fillets."
        result.checks.append(
            Check("leftover", values["leftover"], max=study.allowed_leftover, advice=advice)
        )
    if flank > study.tolerance:
        result.summary = (
            f"On a rolling radius of {radius:.3f} mm the rack leaves up to {flank:.3f} mm on a"
            f" flank; it needs {least:.3f} mm."
        )
    else:
        extent, leaves = "as drawn", f"and leaves up to {values['leftover']:.3f} mm"
        if stretches and "form_diameter" in values:
            extent = f"as drawn above Ø{values['form_diameter']:.3f} mm, {leaves} below"
        elif stretches:
            extent = f"except in its hollows, {leaves} there"
        result.summary = f"A rack rolling on radius {radius:.3f} mm cuts the form {extent}."
    if study.rolling_radius is None:
        result.notes.insert(
            0,
            f"The rolling radius of {radius:.3f} mm is the least at which every normal meets the"
            " circle and no flank needs a cusp in the rack. A larger one leaves more material in"
            " the hollows.",
        )
