"""What to know about a cylindrical hob that passes its checks."""

import numpy as np

from ...studies.hobbing import HobKeys
from ...tools.accuracy import LEAST_MODULE, MODULES
from .checks import LEAST_SIDE_RELIEF
from .hob import AMPLE_SIDE_RELIEF, HobAtWork

STEEP_LEAD = 6.0  # degrees, up to which straight gashes are usual


def hob_cautions(at_work: HobAtWork, name: str = "The hob") -> list[str]:
    cautions = []
    if LEAST_SIDE_RELIEF <= (relief := at_work.blank.side_relief) < AMPLE_SIDE_RELIEF:
        cautions.append(
            f"{name} has only {relief:.2f}° of side relief. Under {AMPLE_SIDE_RELIEF}° its flanks"
            " wear quickly; a larger rolling circle gives more."
        )
    lead, module = np.degrees(at_work.hob.worm.lead_angle), at_work.hob.worm.pitch / np.pi
    if at_work.blank.tolerances and not (
        LEAST_MODULE < module <= MODULES[-1] and at_work.hob.worm.starts == 1
    ):
        cautions.append(
            f"The class's tolerances are known for one start and modules from {LEAST_MODULE} to"
            f" {MODULES[-1]}, so the nearest are used. Give `profile_error` and `thickness_error`."
        )
    if lead > STEEP_LEAD and not at_work.hob.has_helical_gashes:
        cautions.append(
            f"{name} has a lead angle of {lead:.1f}°. With straight gashes one flank then cuts at"
            " that much negative rake. Set `helical_flutes = true`."
        )
    return cautions


def worst_case(at_work: HobAtWork, name: str = "the hob") -> list[str]:
    """What the checks allow for, if anything."""
    if not (errors := at_work.blank.errors):
        return []
    loss = 2 * errors.sharpening * at_work.hob.cam_drop
    source = ""
    if accuracy_class := at_work.blank.keys.accuracy_class:
        source = (
            f" Class {accuracy_class} is from one public transcription of DIN 3968, with"
            " the"
            " module taken as pitch / π."
        )
    return [
        f"The checks are for the worst case of {name}: its edge anywhere in a band of"
        f" {1000 * errors.profile:.3g} µm, its teeth up to {1000 * errors.thickness:.3g} µm"
        " thin, set"
        f" within ±{1000 * errors.setting:.3g} µm, and new or sharpened to {loss:.2f} mm under"
        f" size.{source}"
    ]


def not_checked_of(keys: HobKeys) -> list[str]:
    errors = (
        "Errors of grinding and setting the hob, and its change with sharpening. Give its"
        " `accuracy_class` in `[hob]` for that."
    )
    if keys.asks_for_worst_case:
        errors = "The hob's lead error and runout, and the machine's errors of indexing."
    return [
        errors,
        "Cutting forces, tool life, and whether the hob can run out beside a flange or shoulder.",
    ]
