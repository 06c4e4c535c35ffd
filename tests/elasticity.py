"""A tooth's root stress by plane finite elements. It shares nothing with the solver's estimate."""

import numpy as np
import shapely
import skfem
from motion import pairs, polygon
from scipy.spatial import Delaunay
from skfem.models.elasticity import linear_elasticity

POISSON = 0.3
HELD_AT = 5  # modules from the tooth's root, where the gear is held
FINE_WITHIN = 2.2  # modules from it, where the outline has its finest elements
GROWTH = 0.35  # of an element's size, with its distance from that stretch


def root_stress(outline, root, point, force, module, size):
    """The greatest tension on the fillets near `root`, under a `force` for each mm of width.

    On a free edge in plane stress that is the edge's strain, for a modulus of 1.
    """
    disc = shapely.Point(root.real, root.imag).buffer(HELD_AT * module)
    body = max(shapely.get_parts(polygon(outline).intersection(disc)), key=lambda part: part.area)

    def spaced(ring, step, grows):
        along, found = 0.0, []
        while along < ring.length - step / 2:
            found.append(complex(*ring.interpolate(along).coords[0]))
            along += step + grows * max(abs(found[-1] - root) - FINE_WITHIN * module, 0)
        return found

    nodes, depth, step = spaced(body.exterior, size, GROWTH), 0.0, size
    while not (inner := body.buffer(-(depth := depth + 0.8 * step))).is_empty:
        step = size + GROWTH * depth
        for part in shapely.get_parts(inner):
            nodes += spaced(part.exterior, step, GROWTH)
    nodes = np.array(nodes)
    triangles = Delaunay(pairs(nodes)).simplices
    corners = nodes[triangles]
    middles, edges = corners.mean(axis=1), corners[:, 1:] - corners[:, :1]
    is_kept = shapely.contains_xy(body.buffer(-size / 10), middles.real, middles.imag)
    is_kept &= abs((edges[:, 0].conj() * edges[:, 1]).imag) > size**2 / 20
    mesh = skfem.MeshTri(pairs(nodes).T.copy(), triangles[is_kept].T.copy()).remove_unused_nodes()
    nodes = mesh.p[0] + 1j * mesh.p[1]

    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTriP2()))
    lame = POISSON / (1 - POISSON**2), 1 / (2 * (1 + POISSON))
    loads, pressed = basis.zeros(), abs(nodes - point).argmin()
    loads[basis.nodal_dofs[:, pressed]] = force.real, force.imag
    held = basis.get_dofs(lambda x: abs(x[0] + 1j * x[1] - root) > 0.97 * HELD_AT * module)
    stiffness = linear_elasticity(*lame).assemble(basis)
    moved = [1, 1j] @ skfem.solve(*skfem.condense(stiffness, loads, D=held))[basis.nodal_dofs]

    first, last = mesh.facets[:, mesh.boundary_facets()]
    strains = ((moved[last] - moved[first]) / (nodes[last] - nodes[first])).real
    on_fillet = (abs(nodes[first] - root) < 1.8 * module) & (
        abs(nodes[first] - point) > 0.5 * module
    )
    return strains[on_fillet].max()
