"""DXF files for the tests, made and read with ezdxf alone."""

import io

import ezdxf
import numpy as np
from ezdxf import math as ezmath


def dxf(draw, units=ezdxf.units.MM):
    document = ezdxf.new(units=units)
    draw(document.modelspace())
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue()


def flattened(polyline, sag=1e-5):
    """The points of a polyline with bulges, on its true arcs."""
    points = []
    corners = polyline.get_points("xyb")
    for (x, y, bulge), (u, v, _) in zip(corners, [*corners[1:], corners[0]], strict=True):
        if abs(bulge) < 1e-9:
            points.append([complex(x, y)])
            continue
        centre = complex(*ezmath.bulge_center((x, y), (u, v), bulge))
        sweep, arm = 4 * np.arctan(bulge), complex(x, y) - centre
        count = int(abs(sweep) * np.sqrt(abs(arm) / (8 * sag))) + 1
        points.append(centre + arm * np.exp(1j * sweep * np.arange(count) / count))
    return np.concatenate([*points, points[0][:1]])
