"""Two columns of numbers from a CSV file, as spreadsheets in any country save them."""

import csv
import re
from dataclasses import dataclass
from functools import lru_cache

from .attachment import Attachment
from .text import decode
from .units import DEGREES, MILLIMETRES, parse, tidy

MOST_ROWS = 20_000
FEWEST_ROWS = 6


@dataclass(frozen=True)
class Column:
    name: str
    words: str  # a pattern that finds the column in a header
    is_angle: bool = True


LAW = Column("input", r"^in\b|input|driver|drive\b"), Column("output", r"out|driven")
POLAR = Column("angle", r"angle|theta|phi|deg"), Column("radius", r"radius|^r\b|rho", False)


@lru_cache(maxsize=8)
def read_table(file: Attachment, columns: tuple[Column, Column]) -> list[tuple[float, float]]:
    """The rows in degrees and millimetres, ascending in the first column."""
    try:
        text = decode(file.data, words_matter=False)[0]
        return _ascending(_numbers(_cells(text), columns), columns[0].name)
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{file.name}: {error}") from None


def _cells(text: str) -> list[tuple[int, list[str]]]:
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip() and not re.match(r"\s*(#|sep=)", line)
    ]
    if len(lines) > MOST_ROWS + 20:
        raise ValueError(f"has more than the limit of {MOST_ROWS} rows; thin it out")
    usual = (
        mark for mark in ";\t|," if 2 * sum(mark in line.strip() for _, line in lines) > len(lines)
    )
    mark = next(usual, " ")
    rows = [
        (number, next(csv.reader([line.rstrip()], delimiter=mark, skipinitialspace=True)))
        for number, line in lines
    ]
    return [(number, [tidy(cell) for cell in row]) for number, row in rows if "".join(row).strip()]


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[+-]?[.,]?\d[\d.,e+\-\s°'′\"″]*(deg|rad|mm|in)?", cell))


def _numbers(
    rows: list[tuple[int, list[str]]], columns: tuple[Column, Column]
) -> list[tuple[float, float, int]]:
    def is_data(row: list[str]) -> bool:
        filled = [cell for cell in row if cell]
        return sum(map(_is_number, filled)) > 1 or (len(filled) > 1 and _is_number(filled[0]))

    first = next((k for k, (_, row) in enumerate(rows) if is_data(row)), len(rows))
    data = rows[first:]
    if not FEWEST_ROWS <= len(data) <= MOST_ROWS:
        raise ValueError(
            f"has {len(data)} rows of numbers; give {FEWEST_ROWS} to {MOST_ROWS}, "
            f"each with {columns[0].name} and {columns[1].name}"
        )
    headers = [row for _, row in rows[max(first - 2, 0) : first] if sum(map(bool, row)) > 1]
    headings = [
        " ".join(h[k] for h in headers if k < len(h))
        for k in range(max(map(len, headers), default=0))
    ]
    places = _places(headings, data, columns)
    cells = [row[k] for _, row in data for k in places if k < len(row)]
    commas = any("," in cell for cell in cells)
    if commas and any("." in cell for cell in cells):
        number = next(number for number, row in data if "," in "".join(row))
        raise ValueError(
            f"line {number} has a comma in a number, others a point; use one decimal mark"
        )

    def value(number: int, row: list[str], place: int, column: Column) -> float:
        cell = row[place].replace(",", ".") if place < len(row) else ""
        units = DEGREES if column.is_angle else MILLIMETRES
        words = re.findall(r"[a-zµ]+", headings[place] if place < len(headings) else "")
        named = [word[:3] if word.startswith("radian") else word for word in words[1:]][-1:]
        if named and named[0] in units and re.fullmatch(r"[\d.e+-]+", cell):
            cell += named[0]
        try:
            found = parse(cell, units, "a number")
            if abs(found) > 1e6:
                raise ValueError(f"is {found:g}, beyond the limit of a million")
        except ValueError as error:
            raise ValueError(f"line {number}: the {column.name} {error}") from None
        return found

    return [
        (value(n, row, places[0], columns[0]), value(n, row, places[1], columns[1]), n)
        for n, row in data
    ]


def _places(
    headings: list[str], data: list[tuple[int, list[str]]], columns: tuple[Column, Column]
) -> list[int]:
    filled = sorted({k for _, row in data for k, cell in enumerate(row) if cell})
    named = [[k for k, words in enumerate(headings) if re.search(c.words, words)] for c in columns]
    if (
        all(len(found) == 1 for found in named)
        and named[0] != named[1]
        and filled[-1] < len(headings)
    ):
        return [found[0] for found in named]
    if len(filled) != 2:
        number = max(data, key=lambda entry: sum(map(bool, entry[1])))[0]
        raise ValueError(
            f"line {number} has {len(filled)} columns; keep two, or head them `{columns[0].name}`"
            f" and `{columns[1].name}` (with decimal commas, separate columns by semicolons)"
        )
    return filled


def _ascending(rows: list[tuple[float, float, int]], name: str) -> list[tuple[float, float]]:
    kept: list[tuple[float, float]] = []
    for angle, value, number in sorted(rows):
        if kept and angle == kept[-1][0] and value != kept[-1][1]:
            raise ValueError(
                f"line {number} repeats the {name} {angle:g} with another value; remove one"
            )
        if not kept or angle != kept[-1][0]:
            kept.append((angle, value))
    angles = [angle for angle, _ in kept]
    span = angles[-1] - angles[0]
    widest = max(b - a for a, b in zip(angles, [*angles[1:], angles[0] + 360], strict=True))
    if span > 360.001 or widest > 61:
        hint = "; if these are radians, say `(rad)` in the header" if span < 7 else ""
        raise ValueError(
            f"the {name} runs from {angles[0]:g}° to {angles[-1]:g}°; give one whole turn, "
            f"in steps of 60° at most{hint}"
        )
    return kept
