"""The search for the fewest hobs: a grid of tools, refined where it matters, then confirmed."""

from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from ...geometry.arrays import Floats, GeometryError
from ...progress import steps
from .limits import Allowance
from .measures import QUICK, Parts
from .survey import Verdict, screen, survey, trial_diameters
from .tool import Tool, designed

# Design counts for each form of the standard, rolling circles for each design count, and rounds of
# refinement. Limits that need every gap cut make a tool ten times dearer, so fewer are tried.
FINE_SEARCH, COARSE_SEARCH = (16, 12, 4), (8, 8, 2)
NEAR_MISS = 0.3  # a smaller set that lacks no more margin than this is worth refining


@dataclass
class Search:
    parts: Parts  # every count from the first needed to the last: any may be a design count
    needed: list[int]
    limits: dict[int, dict[str, Allowance]]
    relief: float
    tools: list[Tool] = field(default_factory=list)
    margins: list[Floats] = field(default_factory=list)  # of each tool, at each needed count
    grid_counts: list[int] = field(default_factory=list)
    tried: set[tuple[int, float]] = field(default_factory=set)

    def run(self, final: Parts) -> list[tuple[Tool, list[Verdict]]]:
        """The chosen hobs, each with its counts as cut at the tolerance of `final`."""
        quick = all(limits.keys() <= set(QUICK) for limits in self.limits.values())
        most, circles, rounds = FINE_SEARCH if quick else COARSE_SEARCH
        self.grid_counts = self._design_counts(most)
        for teeth in steps(self.grid_counts, "Hobs"):
            for diameter in trial_diameters(self.parts, teeth, circles):
                self._try(teeth, diameter)
        if not self.tools:
            return []
        for level in steps(range(1, rounds + 1), "Refining"):
            table = np.array(self.margins)
            for k in sorted({k for slack in (0, NEAR_MISS) for k, _ in fewest(table + slack)}):
                self._try_around(self.tools[k], 0.5**level, circles)
        return self._confirmed(final)

    def _design_counts(self, most: int) -> list[int]:
        """Spread evenly in 1 / teeth, as the gap's shape is."""
        chosen: set[int] = set()
        for band in self.parts.family.standard.bands:
            if inside := [teeth for teeth in self.needed if band.first <= teeth <= band.last]:
                first, last = inside[0], inside[-1]
                spread = np.round(1 / np.linspace(1 / first, 1 / last, most)).astype(int).tolist()
                chosen.update(range(first, last + 1) if last - first < most else spread)
                chosen.update(inside if len(inside) <= most else [])
        return sorted(chosen)

    def _try(self, teeth: int, diameter: float) -> None:
        if (teeth, diameter) in self.tried:
            return
        self.tried.add((teeth, diameter))
        with suppress(GeometryError):
            tool = designed(self.parts.gaps[teeth], diameter, self.relief, self.parts.tolerance)
            margins = screen(self.parts, tool, self.limits[teeth])
            self.margins.append(margins[np.array(self.needed) - self.parts.counts[0]])
            self.tools.append(tool)

    def _try_around(self, tool: Tool, share: float, circles: int) -> None:
        """Its eight neighbours in design count, and in rolling diameter from the outside one."""
        assert tool.design_teeth and tool.rolling_diameter
        home, gaps = tool.design_teeth, self.parts.gaps
        offset = tool.rolling_diameter - 2 * gaps[home].outside_radius
        stride, step = (
            max(round(0.2 * share * home), 1),
            share * np.ptp(trial_diameters(self.parts, home, 2)) / circles,
        )
        for teeth, change in product((home - stride, home, home + stride), (-step, 0, step)):
            if teeth in gaps:
                self._try(teeth, round(float(2 * gaps[teeth].outside_radius + offset + change), 3))

    def _confirmed(self, final: Parts) -> list[tuple[Tool, list[Verdict]]]:
        """The screen only proposes: cut every gap, and choose again if one disagrees."""
        exact: dict[tuple[int, int], Verdict] = {}
        while True:
            groups = fewest(np.array(self.margins))
            unproven = [(k, [j for j in group if (k, j) not in exact]) for k, group in groups]
            if not any(columns for _, columns in unproven):
                return [(self.tools[k], [exact[k, j] for j in group]) for k, group in groups]
            for k, columns in unproven:
                home, diameter = self.tools[k].design_teeth, self.tools[k].rolling_diameter
                assert home and diameter
                self.tools[k] = designed(final.gaps[home], diameter, self.relief, final.tolerance)
                counts = {self.needed[j] for j in columns}
                found = survey(final, self.tools[k], self.limits[home], home, counts)
                for j, verdict in zip(columns, found.values(), strict=True):
                    exact[k, j] = verdict
                    self.margins[k][j] = (
                        min(verdict.margin, -1e-9) if verdict.obstacle else max(verdict.margin, 0)
                    )


def fewest(margins: Floats) -> list[tuple[int, list[int]]]:
    """Split the columns into the fewest consecutive groups that one row each covers.

    Among equally few, the least margin is greatest. Columns that no row covers are left out.
    Returns each group's row and columns.
    """
    columns = np.flatnonzero(margins.max(axis=0) >= 0)
    table = margins[:, columns]
    # plans[n]: (groups, minus the least margin, minus the sum of margins), and those groups
    plans: list[tuple[tuple[float, ...], list[tuple[int, list[int]]]]] = [((0, -np.inf, 0), [])]
    for end in range(1, len(columns) + 1):
        least = np.minimum.accumulate(table[:, end - 1 :: -1], axis=1)
        rows, best = least.argmax(axis=0), least.max(axis=0)
        options = []
        for back in np.flatnonzero(best >= 0):
            (count, worst, total), _ = plans[end - 1 - back]
            options.append(((count + 1, max(worst, -best[back]), total - best[back]), back))
        score, back = min(options)
        begin = end - 1 - back
        plans.append((score, [*plans[begin][1], (int(rows[back]), columns[begin:end].tolist())]))
    return plans[-1][1]
