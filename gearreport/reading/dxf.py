"""One chain of lines and arcs from a DXF file."""

import io
import logging
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, pairwise
from typing import Any

import numpy as np
from ezdxf import disassemble, recover, units
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.const import VTX_SPLINE_FRAME_CONTROL_POINT
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import BSpline

from ..geometry.arcs import biarcs
from ..geometry.arrays import Floats, Points
from ..geometry.chain import JOIN, Chain
from ..geometry.sampling import sample
from .attachment import Attachment
from .units import LARGEST_SIZE, MILLIMETRES

MOST_PIECES = 5000


@dataclass(frozen=True, eq=False)
class Drawing:
    chain: Chain
    remarks: tuple[str, ...]


@lru_cache(maxsize=8)
def read_drawing(file: Attachment, layer: str | None, unit: str | None) -> Drawing:
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    try:
        if file.data.startswith(b"AutoCAD Binary DXF"):
            document = Document.load(binary_tags_loader(file.data))
        else:
            document = recover.read(io.BytesIO(file.data))[0]
        entities = list(
            islice(disassemble.recursive_decompose(document.modelspace()), 20 * MOST_PIECES)
        )
    except Exception:  # noqa: BLE001 - a damaged file can fail anywhere in the parser
        raise ValueError(f"{file.name} is not a readable DXF file; export it again") from None
    remarks = []
    if unit:
        scale = MILLIMETRES[unit]
    elif document.units and units.METER_FACTOR[document.units]:
        scale = 1000 / (units.METER_FACTOR[document.units] or 1)
        scale = 25.4 if document.units == units.IN else scale  # ezdxf's factor is rounded
    else:
        scale = 1.0
        remarks.append(
            f"{file.name} states no units; millimetres are assumed. Set `dxf_units` if not."
        )
    layers = sorted({entity.dxf.layer for entity in entities})
    pieces, skipped = [], set()
    for entity in entities:
        if layer is None or entity.dxf.layer.lower() == layer.lower():
            found = _pieces(entity, scale)
            skipped |= set() if found else {entity.dxftype()}
            pieces += [piece for piece in found if piece.length.sum() > 1e-7]
    if skipped:
        remarks.append(
            f"In {file.name}, these entities were left out: {', '.join(sorted(skipped))}."
        )
    choose = (
        f"; its layers are {', '.join(layers)}: pick one with `dxf_layer`"
        if layer or layers[1:]
        else ""
    )
    if not 0 < len(pieces) <= MOST_PIECES:
        raise ValueError(
            f"{file.name} has {len(pieces)} lines, arcs and splines; 1 to {MOST_PIECES} are"
            f" needed{choose}"
        )
    if not all((abs(piece.start) < LARGEST_SIZE).all() for piece in pieces):
        raise ValueError(f"{file.name} reaches beyond {LARGEST_SIZE:g} mm; check `dxf_units`")
    try:
        return Drawing(_linked(pieces), tuple(remarks))
    except ValueError as error:
        raise ValueError(f"{file.name} {error}{choose}") from None


def _pieces(entity: Any, scale: float) -> list[Chain]:
    def point(vector: Any) -> complex:
        return complex(vector[0], vector[1]) * scale

    match entity.dxftype():
        case "LINE":
            return [Chain.line(point(entity.dxf.start), point(entity.dxf.end))]
        case "ARC":
            turn = np.radians((entity.dxf.end_angle - entity.dxf.start_angle) % 360)
            turn *= np.sign(entity.dxf.extrusion.z)  # a mirrored arc is seen from behind
            return (
                [Chain.through(point(entity.start_point), point(entity.end_point), turn)]
                if turn
                else []
            )
        case "LWPOLYLINE" | "POLYLINE":
            return _polyline(entity, scale)
        case "SPLINE":
            return [_spline(entity.construction_tool(), scale)]
        case "ELLIPSE":
            return [_spline(BSpline.from_ellipse(entity.construction_tool()), scale)]
    return []


def _polyline(entity: Any, scale: float) -> list[Chain]:
    """Straight from the bulges: as an arc, a nearly straight piece would lose its ends."""
    if entity.dxftype() == "LWPOLYLINE":
        points, bulges = list(entity.vertices_in_wcs()), [b for (b,) in entity.get_points("b")]
    elif entity.is_2d_polyline or entity.is_3d_polyline:
        kept = [v for v in entity.vertices if not v.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT]
        points = [entity.ocs().to_wcs(vertex.dxf.location) for vertex in kept]
        bulges = [vertex.dxf.bulge for vertex in kept]
    else:
        return []
    if entity.is_closed:
        points += points[:1]
    ends = [complex(p.x, p.y) * scale for p in points]
    turns = 4 * np.arctan(bulges) * np.sign(entity.dxf.extrusion.z)
    return [Chain.through(*pair, turn) for pair, turn in zip(pairwise(ends), turns, strict=False)]


def _spline(spline: BSpline, scale: float) -> Chain:
    def curve(t: Floats) -> Points:
        return np.array([complex(p.x, p.y) for p in spline.points(t.tolist())]) * scale

    knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
    parts = []
    for low, high in pairwise(knots):
        t = sample(curve, np.linspace(low, high, 3), 0.002)
        step = 1e-6 * (high - low)
        tangent = curve(np.minimum(t + step, high)) - curve(np.maximum(t - step, low))
        parts.append(biarcs(curve(t), 1j * np.exp(1j * np.angle(tangent))))
    return Chain.join(parts)


def _linked(pieces: list[Chain]) -> Chain:
    """The pieces end to end, whatever their order and direction. Repeated pieces count once."""
    ends = np.array([[piece.start[0], piece.end[-1]] for piece in pieces])
    middles = np.array([piece.points(len(piece) / 2) for piece in pieces])
    free = np.ones(len(pieces), dtype=bool)

    def take(k: int) -> None:
        free[
            (abs(middles - middles[k]) < 1e-6) & (abs(ends.sum(axis=1) - ends[k].sum()) < 1e-6)
        ] = False

    take(0)
    path = [pieces[0]]
    for _ in range(2):  # grow one end, turn round, grow the other
        while free.any():
            reach = np.where(free[:, None], abs(ends - path[-1].end[-1]), np.inf)
            k, side = np.unravel_index(reach.argmin(), reach.shape)
            if reach[k, side] > JOIN:
                break
            take(int(k))
            path.append(pieces[k].reversed() if side else pieces[k])
        path = [piece.reversed() for piece in reversed(path)]
    tips = np.array([path[0].start[0], path[-1].end[-1]])
    if free.any():
        gaps = abs(ends[free].ravel()[:, None] - tips)
        raise _gap(gaps.min(), tips[gaps.min(axis=0).argmin()])
    chain = Chain.join(path)
    chain = chain[chain.length > 0]
    opening = abs(tips[1] - tips[0])
    if JOIN < opening < 0.01 * chain.length.sum():
        raise _gap(opening, tips[1])
    stops = np.r_[chain.start[1:], tips[0] if opening <= JOIN else tips[1]]
    return Chain.join([Chain.through(chain.start, stops, chain.turn)])


def _gap(width: float, place: complex) -> ValueError:
    return ValueError(
        f"has a gap of {width:.3f} mm at ({place.real:.3f}, {place.imag:.3f}) mm; "
        "join the pieces there, or remove the stray one"
    )
