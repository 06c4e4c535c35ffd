"""The rack for a drawn profile or a whole tooth form, and what that rack cuts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InfeasibleError, StudyError
from ...forms.gap import Gap
from ...geometry.arcs import tangent_arcs
from ...geometry.arrays import Floats, GeometryError, Points
from ...geometry.centrode import RollingCircle
from ...geometry.chain import Chain
from ...geometry.envelope import Conjugate, to_rack
from ...geometry.sampling import sample
from ...studies.rack_profile import RackProfile
from ...studies.shapes import segment_chain
from ...tools.generating import Generated, least_radius, rack_for_gap, rack_for_profile
from ...tools.rack import Rack
from ..hobbing.hob import HobAtWork, hob_for
from .stretches import LostStretch, lost_stretches, within

COARSEST_SHARE = 0.0005  # of the profile's length: the tolerance at which small forms keep shape
# A rolling circle outside these is a slip of the pen.
SMALLEST_CIRCLE = 0.2  # of the least that generates every flank
LARGEST_CIRCLE = 20  # of the part's radius


@dataclass(frozen=True)
class ProfileDesign:
    study: RackProfile
    profile: Chain
    gap: Gap | None  # if the profile is one pitch of a whole form
    tolerance: float
    radius: float  # of the rolling circle
    least_radius: float
    rack: Rack
    fitted: Chain  # the rack as few lines and arcs
    cut: Points
    contacts: list[Conjugate]  # one for each stretch that is cut as drawn
    lost: list[LostStretch]
    hob: HobAtWork | None

    @cached_property
    def drawn(self) -> Points:
        return self.profile.polyline(self.tolerance)

    @cached_property
    def rack_edge(self) -> Points:
        return self.rack.profile.polyline(self.tolerance)

    @property
    def leftover(self) -> float:
        return max((stretch.leftover for stretch in self.lost), default=0.0)

    @cached_property
    def fit_error(self) -> float:
        exact = self.rack.profile
        return float(abs(self.fitted.nearest(exact.points(exact.grid(4, 0.05)))[1]).max())

    @cached_property
    def undercut(self) -> float:
        """How far the cut lies inside the drawn form."""
        return max(-self.profile.nearest(self.cut)[1].min(), 0)

    @property
    def form_diameter(self) -> float:
        """Above it a whole form is cut as drawn."""
        assert self.gap
        tops = (stretch.diameters[1] for stretch in self.lost)
        return max(tops, default=2 * self.gap.root_radius)


def design_of(study: RackProfile) -> ProfileDesign:
    gap = None if study.segments else _drawn_gap(study)
    profile = gap.chain if gap else segment_chain(study.segments or [])
    tolerance = min(study.tolerance, COARSEST_SHARE * profile.length.sum())
    least = least_radius(profile)
    radius = study.rolling_radius or rounded_up(least)
    try:
        if not SMALLEST_CIRCLE * least <= radius <= LARGEST_CIRCLE * _outer_radius(profile):
            raise GeometryError("the rolling circle is out of all proportion to the form")
        generated, cut = _generate(profile, gap, radius, tolerance)
    except GeometryError as error:
        raise InfeasibleError(
            f"No rack exists: {error}. Set `rolling_radius` to about {least:.3f} mm."
        ) from None
    rack, spans = generated.rack, generated.spans
    hob = None
    if gap:
        hob = hob_for(study.hob, rack, int(gap.teeth), 0, gap.outside_radius, tolerance)
    return ProfileDesign(
        study=study,
        profile=profile,
        gap=gap,
        tolerance=tolerance,
        radius=radius,
        least_radius=least,
        rack=rack,
        fitted=tangent_arcs(rack.profile, tolerance),
        cut=cut,
        contacts=[_contact(profile, s, radius, tolerance) for s in within(spans, len(profile))],
        lost=lost_stretches(profile, spans, radius, cut, tolerance, periodic=gap is not None),
        hob=hob,
    )


def rounded_up(radius: float) -> float:
    """To the micrometre, so that it can be typed into a study."""
    return float(np.ceil(radius * 1000) / 1000)


def _outer_radius(profile: Chain) -> float:
    return float(abs(profile.points(profile.grid())).max())


def _drawn_gap(study: RackProfile) -> Gap:
    assert study.form and study.count
    try:
        return study.form.tooth_form.gap(study.count)
    except GeometryError as error:
        raise StudyError.at("form", str(error)) from None


def _generate(
    profile: Chain, gap: Gap | None, radius: float, tolerance: float
) -> tuple[Generated, Points]:
    """The rack, and what it cuts."""
    if gap:
        teeth = int(gap.teeth)
        generated = rack_for_gap(profile, teeth, radius, tolerance)
        return generated, generated.rack.cut_gap(teeth, 0, gap.outside_radius, tolerance).outline
    generated = rack_for_profile(profile, radius, tolerance)
    rack = generated.rack.shifted(0, reach=_outer_radius(profile))

    def cut(t: Floats) -> Points:
        return rack.cut(t, RollingCircle(radius))[0]

    return generated, cut(sample(cut, rack.profile.grid(), tolerance))


def _contact(
    profile: Chain, span: tuple[float, float], radius: float, tolerance: float
) -> Conjugate:
    def conjugate(t: Floats) -> Conjugate:
        return to_rack(*profile.at(t), radius)

    first, last = span
    grid = profile.grid(8, 0.05)
    t = np.r_[first, grid[(grid > first) & (grid < last)], last]
    return conjugate(sample(lambda u: conjugate(u).action, t, tolerance))
