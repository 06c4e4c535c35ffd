"""The keys that every kind of study has."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal, Self, TypeAlias

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PlainValidator,
    PrivateAttr,
    StrictBool,
    model_validator,
)
from pydantic_core import PydanticCustomError

from ..quantities import quantity
from ..reading.drawings.sheet import Reading
from ..reading.units import DEGREES, MILLIMETRES, parse
from .fields import NAMED, Line, Number, Text, measure
from .origin import Origin
from .sweep import Sweep

Faults: TypeAlias = Iterator[tuple[str, str | ValueError]]


class Table(BaseModel):
    """A TOML table. The docstring under each key is its entry in the reference and the schema."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True
    )

    def _faults(self) -> Faults:
        """Faults among keys that are each valid alone: the key, and a message with the cure."""
        return iter(())

    def _one_of(self, *keys: str, required: bool = True) -> Faults:
        given = [key for key in keys if key in self.model_fields_set]
        names = " or ".join(f"`{key}`" for key in keys)
        if len(given) > 1:
            yield given[1], f"cannot stand beside `{given[0]}`; give only one of {names}"
        elif required and not given:
            yield "", f"give {names}"

    def _unused(self, keys: Any, reason: str) -> Faults:
        for key in sorted(self.model_fields_set.intersection(keys)):
            yield key, f"has no effect {reason}; remove it"

    def _tables(self) -> Iterator["Table"]:
        """This one, and all within it."""
        yield self
        for _, value in self:
            if isinstance(value, Table):
                yield from value._tables()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if faults := list(self._faults()):
            raise PydanticCustomError("faults", "inconsistent keys", {"faults": faults})
        return self


def _bound(value: Any) -> float | str:
    """Text keeps its unit until the name that it limits says whether it is a length or an angle."""
    return value if isinstance(value, str) else parse(value, {}, "a number")


Bound: TypeAlias = Annotated[
    float | str, PlainValidator(_bound, json_schema_input_type=float | str)
]


class LimitKeys(Table):
    """Limits on one named value, in its own unit."""

    min: Bound | None = None
    """The least value allowed."""
    max: Bound | None = None
    """The greatest value allowed."""

    def _faults(self) -> Faults:
        if self.min is None and self.max is None:
            yield "", "give `min`, `max` or both"

    def bounds(self, name: str) -> tuple[float | None, float | None]:
        unit = quantity(name).unit
        microns = {word: 1000 * size for word, size in MILLIMETRES.items()}
        units = {"mm": MILLIMETRES, "µm": microns, "°": DEGREES}.get(unit, {})
        low, high = (
            None if bound is None else parse(bound, units, f"a number in {unit or 'its unit'}")
            for bound in (self.min, self.max)
        )
        if (-math.inf if low is None else low) > (math.inf if high is None else high):
            raise ValueError("`min` exceeds `max`; swap them")
        return low, high


def limit_faults(table: str, limits: dict[str, LimitKeys]) -> Faults:
    for name, limit in limits.items():
        try:
            limit.bounds(name)
        except ValueError as error:
            yield f"{table}.{name}", str(error)


class Published(Table):
    """A figure from elsewhere, shown beside ours on the validation page. It changes no verdict."""

    of: Line
    """Our value: a name, or a table's cell as `range.teeth=25.shift` or `segments.0.roll_max`."""
    figure: Number
    """The published figure, in our value's unit."""
    source: Line
    """Where it is published."""
    reason: Text = ""
    """Why the two differ, if they do."""


class Study(Table):
    """A study that has been read and validated. `load` makes one."""

    # The inputs that are nudged to find advice for a requirement that fails.
    _levers: ClassVar[tuple[str, ...]] = ()
    _origin: Origin = PrivateAttr()

    kind: Annotated[str, NAMED]
    """What to compute."""
    title: Line
    """The page's heading."""
    format: Literal[1] = 1
    """The version of the study format."""
    description: Text = ""
    """Plain text under the verdict."""
    tags: Annotated[list[Line], Field(max_length=50)] = []
    """Words to find the study by."""
    author: Line | None = None
    """Who answers for the study."""
    revision: Line | None = None
    """Your own mark for this version of it."""
    notes: Text = ""
    """Markdown, without raw HTML or images."""
    expect: Annotated[Literal["pass", "fail"], NAMED] = "pass"
    """The verdict that `gearreport check` accepts."""
    featured: StrictBool = False
    """Whether its main picture opens the list of studies."""
    tolerance: Annotated[float, measure(1e-6, 0.1, "mm")] = 0.001
    """The largest distance of an outline from the exact curve. It never relaxes a check."""
    limits: dict[str, LimitKeys] = {}
    """Your own limits on the built-in checks: `check = { min, max }`. A wider one is shown as
    relaxed, beside the verdict."""
    requirements: dict[str, LimitKeys] = {}
    """Your own checks on named values: `name = { min, max }`."""
    sweep: Sweep | None = None
    """Alternatives: one or two keys, each with a list or `{ from, to, steps }`; `show` lists the
    values to chart."""
    published: Annotated[list[Published], Field(max_length=200)] = []
    """Figures to compare with."""

    def _faults(self) -> Faults:
        yield from limit_faults("limits", self.limits)
        yield from limit_faults("requirements", self.requirements)

    def _readings(self) -> list[Reading[Any]]:
        """What was taken from each drawing that it names."""
        return [found for table in self._tables() if (found := getattr(table, "reading", None))]

    def _inputs(self) -> dict[str, Any]:
        """The keys as read, and a mark for each file that they name."""
        given = self.model_dump(
            by_alias=True, exclude_unset=True, exclude={"kind", "format", "published"}
        )
        files = {f"file {name}": file.digest[:12] for name, file in self._origin.files.items()}
        return _flattened(given) | files


def _flattened(table: dict[Any, Any], prefix: str = "") -> dict[str, Any]:
    """Nested tables as one, with dotted keys."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            value = dict(enumerate(value))
        if isinstance(value, dict):
            flat |= _flattened(value, f"{prefix}{key}.")
        else:
            flat[f"{prefix}{key}"] = value
    return flat
