"""What each named value and column means: its label, unit and digits."""

import math
import re
from decimal import Decimal
from typing import Any, NamedTuple

NEGLIGIBLE = 1e-6  # in any unit: below it the digits are those of the arithmetic


class Quantity(NamedTuple):
    label: str
    unit: str = ""
    digits: int = 3
    meaning: str = ""

    def number(self, value: Any) -> str:
        if value is None:
            return "–"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, list):
            return ", ".join(map(self.number, value))
        if isinstance(value, str) or (isinstance(value, int) and self.digits <= 0):
            return str(value)
        if self.digits >= 0:
            text = f"{value:.{self.digits}f}"
        elif self.unit and 0 < abs(value) < NEGLIGIBLE:
            return f"<\u00a0{NEGLIGIBLE:f}"
        else:
            text = f"{Decimal(f'{value:.{-self.digits}g}'):f}"
        return text.lstrip("-") if float(text) == 0 else re.sub("^-", "−", text)

    def text(self, value: Any) -> str:
        """The number with its unit."""
        return self.number(value) + ("" if value is None or isinstance(value, str) else self.suffix)

    @property
    def suffix(self) -> str:
        return self.unit if self.unit in ("", "°") else f"\u00a0{self.unit}"

    def showing(self, margin: float | None) -> "Quantity":
        """With enough decimals that a value just outside its limit does not look equal to it."""
        if margin is None or margin >= -1e-12 or self.digits < 0:
            return self
        return self._replace(digits=max(self.digits, min(math.ceil(-math.log10(-margin)), 9)))

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


# name | label | unit | decimals, or minus the significant digits | meaning
_TABLE = """
min_teeth | Fewest teeth | | 0 | Lower end of the unbroken run of counts that meet every limit.
max_teeth | Most teeth | | 0 | Upper end of that run.
nominal_min_teeth | Fewest teeth, perfect hob | | 0 | Where the range is that of the worst case: the same without errors.
nominal_max_teeth | Most teeth, perfect hob | | 0 | Likewise.
blank_diameter | Blank diameter | mm | 3 |
swivel | Swivel | ° | 3 | Of the hob's head: the lead angle, to the side of the hob's hand.
depth_of_cut | Depth of cut | mm | 3 | From where the hob touches the blank.
limited_below_by | Limited below by | | 0 | The column that fails first, or `form_change`, `no_shift`, `flank_cut_away`, `end_of_span`.
limited_above_by | Limited above by | | 0 | Likewise, above the run.
teeth | Teeth | | 0 | As given, or as counted on the drawing.
drawing_deviation | Healing of the drawing | mm | 3 | The most by which the form or rack used differs from the one drawn.
design_teeth | Design count | | 0 | The count for which the rack is exact.
rolling_diameter | Rolling diameter | mm | 3 | The circle of the design count on which the rack rolls.
rack_pitch | Rack pitch | mm | 4 | The rolling circle's circumference over the tooth count.
rack_angle | Rack angle | ° | 2 | The rack's flank angle at the junction of flank and tip rounding.
tooth_thickness | Tooth thickness | mm | 3 | Of the part, along the rolling circle.
gauge | Gauge | | 0 | What the shift holds.
outside_diameter | Outside diameter | mm | 3 | Of the blank; for a ring, its bore.
pin_diameter | Pin diameter | mm | 3 | As given, or as proposed.
over_pins | Size over pins | mm | 3 | Of the part as cut; in a ring, between the pins.
cutter_teeth | Cutter teeth | | 0 | As given, or as chosen.
largest_cutter_teeth | Largest cutter | | 0 | The most teeth of one that spares a ring, rolling and feeding in; none for an external part.
cutter_rolling_diameter | Cutter rolling diameter | mm | 3 |
cutter_outside_diameter | Cutter outside diameter | mm | 3 |
cutter_root_diameter | Cutter root diameter | mm | 3 |
cutter_tip_width | Cutter tip width | mm | 3 | Across a tooth, 0.02 modules below its tip.
cutter_core | Cutter core radius | mm | 2 | From its axis to its root.
rolling_gouge | Gouging on the way out | mm | 4 | How deep the cutter, at full depth, enters the part that it has generated.
infeed_gouge | Gouging on feeding in | mm | 4 | The same while it is fed in along the line of centres.
entry_clearance | Room in the bore | mm | 2 | Between the cutter's tips and the ring's blank, with their axes in line.
shift | Shift | mm | 3 | Of the rack, away from the work.
depth | Depth | mm | 3 | From the blank's circle to the deepest point cut.
cut_depth | Depth as cut | mm | 3 | From the outline's highest point to its deepest.
cut_outside_diameter | Outside diameter as cut | mm | 3 |
flank_angle | Flank angle | ° | 2 | Of the cut flank at the junction, from the gap's centre line.
rounding_height | Rounding height | mm | 3 | From the cut junction to the blank's circle.
chord_angle | Chord angle | ° | 2 | Of the chord over the whole cut flank.
form_error | Form error | mm | 3 | Largest distance between the cut gap, with its facets and feed marks, and the drawn one. As a value: the worst in the range.
flank_error | Flank error | mm | 3 | The same on the flank, in the outer half of the depth.
cutting_marks | Facets and feed marks | mm | 4 | The greatest height of both together.
needed_length | Hob length needed | mm | 1 | From where the hob enters the blank to where it finishes the last flank, plus a pitch.
root_leftover | Root leftover | mm | 3 | Material standing on the drawn floor and fillets.
land_skim | Land skim | mm | 3 | What the rack's land takes off the blank's radius.
tip_edge_angle | Edge at the tip | ° | 1 | The angle at which the cut meets the blank; zero is tangent.
roller_clearance | Roller clearance | mm | 3 | Between a roller on the pitch circle and the cut seat.
outside_band | Outside the ISO band | mm | 3 | How far the cut lies outside the band between the least and the greatest gap.
counts_out_of_reach | Counts out of reach | | 0 | Required counts that cannot be cut or gauged.
ok | Within limits | | 0 |
hobs | Hobs | | 0 | How many the range needs.
least_margin | Least margin | % | 0 | 100 is the middle of every band, 0 is on a limit. Built-in limits that only guard against gross faults do not count.
margin | Margin | % | 0 |
candidates | Hobs tried | | 0 | Pairs of design count and rolling circle in the search.
rolling_radius | Rolling radius | mm | 3 | The work's circle on which the tool rolls.
least_rolling_radius | Least rolling radius | mm | 3 | Below it a flank cannot be generated.
leftover | Leftover | mm | 3 | The most material left standing on the drawn form.
flank_leftover | Leftover on the working flank | mm | 4 | The same on the working flank, with the hob's facets and feed marks.
undercut | Undercut | mm | 4 | How far the tool cuts into the drawn form.
form_diameter | Form diameter | mm | 3 | Above it the flank is cut as drawn.
root_diameter | Root diameter | mm | 3 | As cut.
from_diameter | From diameter | mm | 3 |
to_diameter | To diameter | mm | 3 |
rack_arcs | Lines and arcs | | 0 | In the fitted rack.
fit_error | Error of the fitted rack | mm | 4 | Its largest distance from the exact rack.
roll_min | Roll from | ° | 3 | The work's turn at which a segment begins to be cut.
roll_max | Roll to | ° | 3 | And at which it ends.
from_x | From x | mm | 4 |
from_y | From y | mm | 4 |
to_x | To x | mm | 4 |
to_y | To y | mm | 4 |
length | Length | mm | 4 |
radius | Radius | mm | 4 |
centre_x | Centre x | mm | 4 |
centre_y | Centre y | mm | 4 |
hob_rolling_diameter | Hob rolling diameter | mm | 2 | Where the hob touches the rack's rolling line.
hob_outside_diameter | Hob outside diameter | mm | 3 | Over the cutting edges.
hob_lead_angle | Hob lead angle | ° | 4 | On the rolling cylinder.
hob_axial_pitch | Hob axial pitch | mm | 4 | The rack's pitch over the cosine of the lead angle.
hob_starts | Hob starts | | 0 |
hob_hand | Hob hand | | 0 |
hob_flutes | Hob flutes | | 0 |
hob_length | Hob length | mm | 1 |
hob_bore | Hob bore | mm | -4 |
hob_cam_drop | Cam drop | mm | 3 | Of the relief, from one gash to the next.
hob_gash_diameter | Diameter under the gashes | mm | 2 |
hob_gash_lead | Lead of the gashes | mm | 1 | None if they are straight.
hob_wall | Hob wall | mm | 2 | Between the bore and the floor of the gashes.
side_relief | Side relief | ° | 2 | The clearance behind the steepest place of a flank.
hob_copy_error | Error of a copied rack | mm | 4 | If the stretched rack were ground as the axial section.
facet_depth | Facet depth | mm | 4 | Left on the flank between successive cutting edges.
feed_mark_depth | Feed marks, flank | mm | 4 | Left between successive turns of the work.
root_feed_mark_depth | Feed marks, root | mm | 4 | The same at the root.
normal_pitch | Normal pitch | mm | 4 | Along the pitch cone.
axial_pitch | Axial pitch | mm | 4 | Along the axis.
radial_pitch | Radial pitch | mm | 4 | Outwards in one turn.
least_tip_width | Least tip width | mm | 3 | Of the thread; zero is a pointed tooth.
least_gap_width | Least gap width | mm | 3 | At the thread's root; zero is a closed gap.
least_root_radius | Least root radius | mm | 3 | From the axis to the root at the small end.
largest_miss | Largest miss | mm | 4 | Of the modification curve at a station.
position | Position | pitches | 2 |
wanted_offset | Wanted offset | mm | 4 |
offset | Offset | mm | 4 | Of the edge, outwards along the cone's normal.
miss | Miss | mm | 4 |
thickness | Thickness | mm | 4 | Of the thread, on the pitch cone.
hob_core | Core under the gashes | mm | 2 | Its radius, at the small end.
crown_teeth | Crown gear teeth | | 4 | As given, or those of the pinion over the sine of its pitch angle.
machine_distance | Machine distance | mm | 3 | From the crown gear's axis to the hob's apex.
pattern_length | Length of the pattern | % | 0 | Of the face, between the two hands' crown gears, unloaded.
pattern_middle | Middle of the pattern | % | 0 | Of the face, from the toe.
ease_off_toe | Ease-off, toe | µm | 1 | The least gap between those crown gears at that end, when they just touch.
ease_off_heel | Ease-off, heel | µm | 1 | Likewise.
base_radius | Base radius | mm | 3 | The crown gear's count times half the module.
cone_distance | Cone distance | mm | 3 | From the crown gear's centre.
spiral_angle | Spiral angle | ° | 2 | Of the trace; as a value, in the middle of the face.
crowning_toe | Crowning, toe | µm | 1 | Taken from a flank at the inner end, against the fullest point, or against the middle if that is an end; the mean of both flanks. Negative where the end stands proud.
crowning_heel | Crowning, heel | µm | 1 | Likewise at the outer end.
hollow | Hollow | µm | 1 | How far a flank dips between two fuller places; without a crown gear, over the whole thread.
involute_distance | From the plain trace | µm | 1 | The trace's distance from the plain hob's extended involute; as a value, the largest.
thread_to_spare | Thread to spare | mm | 2 | Beyond the nearer end of the face.
centre_distance | Centre distance | mm | 4 | Between the axes.
least_speed_ratio | Least speed ratio | | 4 | Output speed over input speed, without its sign.
greatest_speed_ratio | Greatest speed ratio | | 4 | Likewise.
law_harmonics | Harmonics fitted | | 0 | To the table.
law_fit_error | Error of the fitted law | ° | 4 | Its largest miss of a row, in output angle.
speed_scale | Scale on the speeds | | 5 | By which a table of speed ratios is multiplied, so that it closes.
pitch_curve_fit_error | Distance from the given curve | mm | 4 | The farthest that a given point lies from the pitch curve used.
module | Module | mm | 4 | The pitch along the pitch curves, over pi.
driver_teeth | Driver teeth | | 0 |
driven_teeth | Driven teeth | | 0 |
tooth_phase | Tooth phase | pitches | 2 | From the pole at input 0 to the middle of driver tooth 1.
contact_ratio | Contact ratio | | 2 | Pitches over which a flank is in contact; as a value, 1 plus the shortest handover.
coast_contact_ratio | Contact ratio, coasting | | 2 |
tip_thickness | Tip thickness | mm | 3 | Across a tooth's tip; as a value, the least.
addendum | Addendum | mm | 3 |
root_clearance | Root clearance | mm | 3 | The least between a tip and the mate's root, along the line of centres.
dedendum_shortfall | Dedendum not reached | mm | 3 | By a tool whose tooth comes to a point first.
cutter_gouge | Gouging by the cutter | mm | 4 | How far a shaper cutter's tips reach past the gear's, rolling or feeding in.
hub_radius | Room for a hub | mm | 2 | From an axis to the nearest root or rim.
interference | Interference | mm | 4 | The deepest overlap of the finished outlines in a cycle, with most of the backlash taken up.
contact_gap | Gap beyond the backlash | mm | 4 | The widest gap between working flanks, less the backlash's share.
transmission_error | Transmission error | ° | 4 | Peak to peak, of the driven gear resting on the driving flanks; none if the pair jams.
least_pressure_angle | Least pressure angle | ° | 1 | Between the tooth force and the pole's velocity, on either flank.
greatest_pressure_angle | Greatest pressure angle | ° | 1 | Likewise. At 90° the force lies on the line of centres.
undercut_teeth | Undercut teeth | | 0 | On both gears together.
profile_shift | Profile shift | | 3 | Of one tooth, in modules.
least_torque_ratio | Least torque ratio | | 4 | Output over input, without friction.
greatest_torque_ratio | Greatest torque ratio | | 4 |
cycle_turns | Driver turns in a cycle | | 0 | After which both given pulleys stand as they did.
polygon_effect_percent | Polygon effect | % | 2 | How far a chain's speed ratio strays from that of the pitch curves.
part | Part | | 0 |
hub_wall | Wall to the roots | mm | 2 | From the nearest hole, or from a ring's outside.
bolt_wall | Wall beside a bolt | mm | 2 | To the next hole, the bore, or a ring's outside.
mass | Mass | g | 1 |
mass_centre_x | Mass centre, x | mm | 3 | From the part's axis, as it stands at input 0.
mass_centre_y | Mass centre, y | mm | 3 |
unbalance | Unbalance | g·mm | 1 | The mass times its centre's distance from the axis.
driver_unbalance | Unbalance, driver | g·mm | 1 |
driven_unbalance | Unbalance, driven | g·mm | 1 |
least_profile_shift | Least profile shift | | 3 | The driver's, in modules.
greatest_profile_shift | Greatest profile shift | | 3 |
output_span | Output over the span | ° | 3 | Without its sign.
output_at_start | Output at the span's start | ° | 3 | How far the driven outline is turned there, from where it stands at input 0.
usable_from | Usable from | ° | 1 | The input from which the segments mesh and pass each other.
usable_to | Usable to | ° | 1 |
usable_span | Usable span | ° | 1 |
root_stress | Root stress | MPa | 1 | Nominal, by ISO 6336-3 method B on the real outline; as a value, the greatest.
driver_root_stress | Root stress, driver | MPa | 1 |
driven_root_stress | Root stress, driven | MPa | 1 |
weakest_gear | Weakest gear | | 0 | That of the tooth nearest to its allowable root stress, or else with the greatest.
weakest_tooth | Weakest tooth | | 0 |
contact_stress | Contact stress | MPa | 0 | Nominal, by Hertz, where the fewest pairs share the load; as a value, the greatest.
sliding | Sliding | | 2 | The flanks' greatest sliding speed, over the speed at which the pitch curves roll.
bearing_force | Bearing force | N | 0 | The greatest on either shaft.
least_output_torque | Least output torque | N·m | 2 | Without friction.
greatest_output_torque | Greatest output torque | N·m | 2 |
torque_capacity | Torque that it carries | N·m | 2 | The peak on the driver, of the same course, at which the first limit on stress is reached.
root_chord | Root chord | mm | 3 | Between the fillets' 30° tangents; 60° in a ring.
fillet_radius | Fillet radius | mm | 3 | The lesser, at the ends of that chord.
tip_form_factor | Form factor YFa | | 3 | For a force on the tip.
tip_stress_correction | Stress correction YSa | | 3 | Likewise.
is_undercut | Undercut | | 0 |
driver_cutter_teeth | Driver's cutter teeth | | 0 | Of the shaper cutter; none for a rack.
driven_cutter_teeth | Driven's cutter teeth | | 0 | Likewise.
belt_length | Belt length | mm | 3 | Taut round both pulleys, the mean over a cycle.
belt_to_order | Belt to order | mm | 3 | Just taut at the tightest moment, round the idler too.
length_variation_percent | Length variation | % | -2 | (Greatest less least) over mean.
slack | Slack | mm | 4 | Greatest less least length.
driver_mean_radius | Driver mean radius | mm | 3 | Perimeter over 2 pi.
driven_mean_radius | Driven mean radius | mm | 3 | Likewise.
driver_least_radius | Driver's tightest bend | mm | 3 | Least radius of curvature; negative where not convex.
driven_least_radius | Driven's tightest bend | mm | 3 | Likewise.
bend_radius | Belt's tightest bend | mm | 3 | On either pulley or the idler.
pulley_clearance | Clearance between pulleys | mm | 2 | The least in a cycle, between pitch curves.
speed_error_percent | Error of the speed ratio | % | -2 | Of the finished pulleys against the law.
order | Fourier order | | 0 | Of the pulleys' support functions.
feasible_share | Feasible share | % | 1 | The largest share of the modulation at which the pulleys work.
feasible_mean_radius | Feasible mean radius | mm | 2 | The nearest driver size tried at which the whole modulation works.
belt_length_with_idler | Belt length with idler | mm | 3 | The belt to order.
idler_travel | Idler travel | mm | 3 | Between its two ends in a cycle.
idler_clearance | Idler clearance | mm | 2 | From the pulleys and the other span.
belt_teeth | Belt teeth | | 2 | Belt length over its pitch.
teeth_in_mesh | Teeth in mesh | | 1 | The shortest arc of contact on either pulley in a cycle, in pitches.
least_wrap | Least wrap | ° | 1 | On either pulley in a cycle.
grooves_fit | Grooves fit | | 0 | 1 if the groove can be built at every bend.
geometry_exists | Geometry exists | | 0 | 0 if there is nothing to draw.
"""

QUANTITIES = {
    name: Quantity(label, unit, int(digits), meaning)
    for name, label, unit, digits, meaning in (
        [cell.strip() for cell in line.split("|")] for line in _TABLE.strip().split("\n")
    )
}


def quantity(name: str) -> Quantity:
    """The entry for a name. A sweep's input, or a name without an entry, is its own label."""
    if name in QUANTITIES:
        return QUANTITIES[name]
    if name.startswith("input "):
        return Quantity(re.sub(r"[_.]", " ", name.removeprefix("input ")).capitalize(), digits=-6)
    return Quantity(name.replace("_", " ").capitalize(), digits=-6)
