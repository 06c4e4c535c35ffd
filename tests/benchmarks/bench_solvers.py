"""Single studies, read and solved in a running Python."""

from support import STUDIES, T5, solved
from timing import seconds

from gearreport import solve


def rows():
    yield "Work", "Target", "Measured"
    sweep = seconds(solved, T5, teeth=[21, 114])
    yield "One T5 hob over 94 tooth counts", "1 s", f"{sweep:.2f} s"
    belt = seconds(solve, STUDIES / "belt-stachel.toml")
    yield "A strict belt drive", "1 s", f"{belt:.2f} s"
    hobs = seconds(solve, STUDIES / "t5-hob-set.toml")
    yield "The T5 hob set for 21 to 114 teeth", "10 s", f"{hobs:.1f} s"
