"""What to know about a cylindrical hob that passes its checks."""

import numpy as np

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
    if (lead := np.degrees(at_work.hob.worm.lead_angle)) > STEEP_LEAD:
        cautions.append(
            f"{name} has a lead angle of {lead:.1f}°. With straight gashes one flank then cuts at"
            " that much negative rake. Use fewer `starts`, or a larger hob."
        )
    return cautions
