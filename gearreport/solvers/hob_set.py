"""The fewest hobs that cut a whole product range."""

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, xy
from ..result import Check, Part, Result
from ..studies.hob_set import HobSet
from .hobbing.advice import limit_checks
from .hobbing.limits import allowances, basis_notes
from .hobbing.measures import Parts
from .hobbing.set_search import Search
from .hobbing.survey import Verdict, parts_of
from .hobbing.tool import Tool


@dataclass(frozen=True)
class SetDetail:
    parts: Parts
    needed: list[int]
    design_counts: list[int]
    best_margins: Floats  # by design count and cut count, each on its best rolling circle


def solve(study: HobSet) -> Result:
    needed = study.counts
    parts = parts_of(study, list(range(needed[0], needed[-1] + 1)))
    limits = {
        z: allowances(study, study.criteria, parts.family, parts.gaps[z]) for z in parts.counts
    }
    search = Search(parts.for_trials(), needed, limits, study.land_relief)
    hobs = search.run(parts)
    result = _report(parts, needed, hobs)
    for tool, verdicts in hobs:
        cut = {verdict.row["teeth"]: verdict for verdict in verdicts}
        result.checks += limit_checks(
            cut, list(cut), limits[tool.design_teeth or 0], tool.design_teeth
        )
    result.values["candidates"] = len(search.tools)
    result.notes += [*basis_notes(limits[needed[0]]), parts.family.provenance(needed)]
    homes, margins = (
        np.array([tool.design_teeth for tool in search.tools]),
        np.array(search.margins),
    )
    # Counts that only the refinement visited have too few rolling circles to stand in the map.
    design_counts = [teeth for teeth in search.grid_counts if teeth in homes]
    best = np.array([margins[homes == z].max(axis=0) for z in design_counts])
    result._detail = SetDetail(parts, needed, design_counts, best)
    return result


def _report(parts: Parts, needed: list[int], hobs: list[tuple[Tool, list[Verdict]]]) -> Result:
    result = Result(tables={"hobs": [], "range": []})
    for number, (tool, verdicts) in enumerate(hobs, 1):
        rows = [verdict.row for verdict in verdicts]
        result.tables["hobs"].append(
            {
                "hob": number,
                "min_teeth": rows[0]["teeth"],
                "max_teeth": rows[-1]["teeth"],
                "design_teeth": tool.design_teeth,
                "rolling_diameter": round(tool.rolling_diameter or 0, 6),
                "rack_pitch": tool.pitch,
                "least_margin": 100 * min(verdict.margin for verdict in verdicts),
                **{
                    name: max(row[name] for row in rows)
                    for name in ("form_error", "root_leftover", "land_skim")
                },
            }
        )
        result.tables["range"] += [
            {"teeth": v.row["teeth"], "hob": number} | v.row | {"margin": 100 * v.margin}
            for v in verdicts
        ]
        result.curves[f"rack_{number}"] = xy(tool.rack.polyline(parts.tolerance))
        result._parts[f"rack_{number}"] = Part(tool.body(parts.tolerance))
    table = result.tables["hobs"]
    missed = sorted(set(needed) - {row["teeth"] for row in result.tables["range"]})
    result.values = {
        "hobs": len(table),
        "least_margin": min((row["least_margin"] for row in table), default=None),
    }
    for name in ("form_error", "root_leftover", "land_skim"):
        result.values[name] = max((row[name] for row in table), default=None)
    listed = ", ".join(map(str, missed[:8])) + " …" * (len(missed) > 8)
    advice = (
        f"No hob meets the limits at {listed} teeth. Widen `[limits]`, or leave these counts out."
    )
    result.checks = [
        Check("counts_out_of_reach", len(missed), max=0, advice=advice if missed else "")
    ]
    spans = ", ".join(f"{row['min_teeth']} to {row['max_teeth']}" for row in table)
    result.summary = (
        f"One hob cuts {spans} teeth."
        if len(table) == 1
        else f"{len(table)} hobs cut the range: {spans} teeth."
    )
    if missed:
        result.summary = f"No hob cuts {listed} teeth. " + (result.summary if table else "")
    if table and result.values["least_margin"] < 10:
        result.notes.append(
            f"The least margin is {result.values['least_margin']:.0f} %, which leaves little for"
            " grinding and setting errors. Narrow `[limits]` by what your shop needs, and see"
            " whether this many hobs still do."
        )
    if (leftover := result.values["root_leftover"] or 0) > 0.02:
        result.notes.append(
            f"These hobs leave up to {leftover:.3f} mm of material at the root. If the belt or"
            " chain needs that space, limit `root_leftover` in `[limits]`."
        )
    if (skim := result.values["land_skim"] or 0) > 0.005:
        result.notes.append(
            f"Their lands skim up to {skim:.3f} mm off the blank's radius; raise `land_relief` to"
            " spare it."
        )
    return result
