"""The class of each `shape`. This is the only place that tells the families apart by name."""

from .drawn import DrawnForm
from .form import ToothForm
from .grooves import RoundGroove, TrapezoidGroove
from .spline import Spline
from .sprocket import Sprocket

FAMILIES: dict[str, type[ToothForm]] = {
    "trapezoid": TrapezoidGroove,
    "round": RoundGroove,
    "sprocket": Sprocket,
    "spline": Spline,
    "drawn": DrawnForm,
}
