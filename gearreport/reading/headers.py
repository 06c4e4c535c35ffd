"""What a table's header says that its columns are."""

import re
import unicodedata
from dataclasses import dataclass
from typing import TypeAlias

from .units import DEGREES, MILLIMETRES


@dataclass(frozen=True)
class Column:
    name: str
    words: str  # a pattern for the words that name it, in several languages and without accents
    units: tuple[tuple[str, float], ...] = ()


_ANGLES, _LENGTHS = tuple(DEGREES.items()), tuple(MILLIMETRES.items())
_ANGLE = r"angles?|\w*winkel|angulo|angolo|kat|uhel|hoek|угол"

INPUT = Column(
    "input", r"in|input|driver|drive|driving|crank|eingang\w*|antrieb\w*|entree|entrada", _ANGLES
)
OUTPUT = Column(
    "output", r"out|output|driven|follower|ausgang\w*|abtrieb\w*|sortie|salida", _ANGLES
)
SPEED = Column("speed ratio", r"speed|velocity|omega|drehzahl\w*|vitesse|velocidad")
ANGLE = Column("angle", rf"{_ANGLE}|theta|phi|deg|degrees|θ|φ", _ANGLES)
RADIUS = Column(
    "radius", r"r|rho|radius|radii|rayon|radio|raggio|promien|polomer|straal|радиус", _LENGTHS
)
DIAMETER = Column("diameter", r"d|ø|dia|diam\w*|durchmesser|srednica|диаметр", _LENGTHS)
X, Y = Column("x", "x", _LENGTHS), Column("y", "y", _LENGTHS)

Pair: TypeAlias = tuple[Column, Column]
# The first of each is that of a table without a header.
LAWS = ((INPUT, OUTPUT), (INPUT, SPEED))
SHAPES = ((ANGLE, RADIUS), (ANGLE, DIAMETER), (X, Y))

_UNIT_WORDS = {*DEGREES, *MILLIMETRES, "radian", "radians", "grad", "px", "pixel", "pixels"}
_FILLERS = (
    "of|the|shaft|gear|wheel|pulley|pitch|curve|polar|value|position|pos|coordinate|coord|rotation"
    "|turn|phi|theta|psi|alpha|beta|gamma|column|col"
)


def _words(heading: str) -> list[str]:
    """Without what is in brackets, without accents, and without a unit at the end."""
    bare = unicodedata.normalize("NFKD", re.sub(r"[(\[].*?[)\]]", " ", heading))
    words = re.findall(r"[^\W\d_]+", "".join(c for c in bare if not unicodedata.combining(c)))
    if len(words) > 2 and words[-2] == "in" and words[-1] in _UNIT_WORDS:
        del words[-2]
    # A last "in" may name the input.
    is_unit = len(words) > 1 and words[-1] in _UNIT_WORDS - {"in"}
    return words[:-1] if is_unit else words


def is_units_only(row: list[str]) -> bool:
    return all(set(re.findall(r"[^\W\d_]+", cell)) <= _UNIT_WORDS for cell in row)


def unit_in(heading: str, column: Column) -> str:
    """The unit that a heading names; empty for the usual one."""
    words = re.findall(r"[a-zµμ]+", heading)[1:][-1:]
    named = "rad" if words and words[0].startswith("radian") else "".join(words)
    return named if named in dict(column.units) else ""


def _allows(heading: str, column: Column) -> bool:
    """Whether the heading says nothing against it. A symbol of one or two letters says nothing."""
    known = [column.words, _FILLERS, "deg|degrees|rad|mm"]
    if column.units == _ANGLES:
        known += [_ANGLE, INPUT.words] if column is ANGLE else [_ANGLE]
    if column is SPEED:
        known += [INPUT.words, OUTPUT.words, "ratio|relative|angular"]
    pattern = "|".join(known)
    return all(len(w) < 3 or re.fullmatch(pattern, w) for w in _words(heading))


def _names(heading: str, column: Column) -> bool:
    return _allows(heading, column) and any(re.fullmatch(column.words, w) for w in _words(heading))


def columns_of(
    headings: list[str], filled: list[int], layouts: tuple[Pair, ...]
) -> tuple[Pair, list[int]] | None:
    """The layout and the places of its columns. None if there are too many to tell."""
    heading = {k: headings[k] if k < len(headings) else "" for k in filled}
    for layout in layouts:
        first, second = ([k for k in filled if _names(heading[k], column)] for column in layout)
        if len(first) == len(second) == 1 and first != second and filled[-1] < len(headings):
            return layout, first + second
    if len(filled) != 2:
        return None
    options = [
        (sum(_names(heading[k], c) for k, c in zip(places, layout, strict=True)), layout, places)
        for layout in layouts
        for places in (filled, filled[::-1])
        if all(_allows(heading[k], column) for k, column in zip(places, layout, strict=True))
        and (layout is layouts[0] or _names(heading[places[1]], layout[1]))
    ]
    if options:
        return max(options, key=lambda option: option[0])[1:]
    columns = {column for layout in layouts for column in layout}
    odd = [h for h in heading.values() if not any(_names(h, column) for column in columns)]
    odd = [h for h in odd if not any(_allows(h, column) for column in layouts[0])]
    known = ", or ".join(f"`{first.name}` and `{second.name}`" for first, second in layouts)
    raise ValueError(
        f"its header names {' and '.join(repr(h[:40]) for h in odd or heading.values())}, which"
        f" this table cannot take; head its columns {known}"
    )
