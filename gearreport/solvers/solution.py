"""A solved study: its design, what the checks found, the words for that, and its named figures."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

from ..geometry.arrays import Floats, Points
from ..judging import GEOMETRY, Finding, Rule
from ..result import Result, Row, plain
from ..studies.base import Study

Design = TypeVar("Design")

GEOMETRY_EXISTS = Rule(
    "geometry_exists",
    limit="1",
    reason="There is nothing to make.",
    source=GEOMETRY,
    cure="Follow the summary.",
)


@dataclass(frozen=True)
class Part:
    """A closed outline to make: `points` (x + iy), repeated `repeats` times clockwise."""

    points: Points
    repeats: int = 1


@dataclass(frozen=True)
class Record:
    """A design under the names that outside programs rely on."""

    values: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, list[Row]] = field(default_factory=dict)
    curves: dict[str, Floats] = field(default_factory=dict)
    surfaces: dict[str, Floats] = field(default_factory=dict)
    parts: dict[str, Part] = field(default_factory=dict)


@dataclass(frozen=True)
class Wording:
    summary: str
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Solution(Generic[Design]):
    study: Study
    design: Design | None  # none if the study has no geometry
    findings: list[Finding]
    wording: Wording
    record: Record

    @property
    def passes(self) -> bool:
        return all(finding.ok for finding in self.findings)

    @property
    def values(self) -> dict[str, Any]:
        return {name: plain(value) for name, value in self.record.values.items()}

    @cached_property
    def result(self) -> Result:
        """For outside programs, holding only plain and finite numbers."""
        study, record = self.study, self.record
        return Result(
            kind=study.kind,
            title=study.title,
            summary=self.wording.summary,
            checks=[finding.check for finding in self.findings],
            values=self.values,
            tables={
                name: [{column: plain(value) for column, value in row.items()} for row in rows]
                for name, rows in record.tables.items()
            },
            curves=dict(record.curves),
            surfaces=dict(record.surfaces),
            notes=[*self.wording.notes, *study._origin.warnings],
            inputs=study._inputs(),
            input_hash=study._origin.digest,
        )
