"""The `[transmission]` table, which gears and belts share."""

from typing import Annotated

from pydantic import PrivateAttr

from ..reading.tables import LAW, Column, read_table
from .base import Faults, Table
from .fields import MOST_HARMONICS, File, Harmonics, Ratio, measure, whole

Eccentricity = Annotated[float, measure(0, 0.9)]


class Sampled(Table):
    """A table that may name a CSV file, fitted by a Fourier series."""

    table: File | None = None
    """A CSV file with two columns over one turn of the driver."""
    harmonics: Annotated[int, whole(1, MOST_HARMONICS)] | None = None
    """How many to fit to the table (default: as many as its digits support)."""

    _rows: list[tuple[float, float]] = PrivateAttr(default_factory=list)

    @property
    def rows(self) -> list[tuple[float, float]]:
        """The table's numbers in degrees and millimetres, ascending in the first column."""
        return self._rows

    def _read_table(self, columns: tuple[Column, Column]) -> Faults:
        if not self.table:
            yield from self._unused({"harmonics"}, "without `table`")
            return
        try:
            self._rows = read_table(self.table, columns)
        except ValueError as error:
            yield "table", str(error)
            return
        rows = len(self.rows)
        if self.harmonics and 2 * self.harmonics + 2 > rows:
            yield "harmonics", f"{rows} rows support at most {(rows - 2) // 2}; lower it"


class Transmission(Sampled):
    """The law: output = (input + g(input)) / ratio. A table has the columns input and output."""

    ratio: Ratio | None = None
    """Driver turns for one driven turn. Negative turns the other way: external gears, a crossed
    belt."""
    sin: Harmonics = []
    """Radians: g has the terms `sin[k-1]` sin(k input)."""
    cos: Harmonics = []
    """Radians: g has the terms `cos[k-1]` cos(k input)."""
    ellipse_eccentricity: Eccentricity | None = None
    """Alone: the law of two equal ellipses turning about their foci."""

    def _faults(self) -> Faults:
        yield from self._read_table(LAW)
        if self.ellipse_eccentricity is not None:
            others = {"sin", "cos", "table"} | (set() if self.ratio == -1 else {"ratio"})
            yield from self._unused(others, "beside `ellipse_eccentricity`")
        elif self.table:
            yield from self._unused({"sin", "cos"}, "beside `table`")
        elif self.ratio is None:
            yield "ratio", "is missing; give it, or `ellipse_eccentricity`, or a `table`"
