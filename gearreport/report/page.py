"""One study's page, with its downloads."""

from itertools import groupby
from typing import Any

from ..kinds import KINDS
from ..review.comparison import Saved, compare
from ..solvers.solution import Solution
from .card import Card, Page
from .changes import overlays
from .downloads import Download, downloads
from .inputs import as_read
from .markup import render
from .sweep import sweep_charts


def study_page(solution: Solution[Any], slug: str, name: str, baseline: Saved | None) -> Page:
    study, result = solution.study, solution.result
    kind, origin = KINDS[study.kind], study._origin
    figures = kind.figures(solution.design) if solution.design else {}
    offered = list(downloads(solution, figures.get("stl")))
    offered.append(Download("The study", "study.toml", origin.text.encode()))
    comparison = compare(baseline, Saved.model_validate(result.to_dict())) if baseline else None
    card = Card(
        slug,
        study.title,
        study.kind,
        result.verdict,
        result.summary,
        study.expect,
        study.tags,
        study.revision,
        result.tables.get("published", []),
        has_thumbnail=bool(figures),
        warnings=origin.warnings,
        is_relaxed=bool(solution.relaxed),
    )
    if comparison:
        same_verdict = comparison.old.verdict == comparison.new.verdict
        card.change = (
            "verdict changed" if not same_verdict else "changed" if comparison.changed else "same"
        )
    files = {download.name: download.data for download in offered}
    if figures:
        files["thumbnail.svg"] = figures["thumbnail"].standalone()
    files["index.md"] = render(
        f"{kind.module}.md" if figures else "report.md",
        study=study,
        result=result,
        findings=solution.findings,
        relaxed=solution.relaxed,
        information=solution.wording.information,
        tolerance=solution.tolerance,
        name=name,
        source=origin.text,
        figures=figures,
        drawings={r.picture.name: as_read(r.picture) for r in study._readings()},
        downloads=[
            (group, [d.name for d in members])
            for group, members in groupby(offered, lambda d: d.group)
        ],
        sweep=sweep_charts(result.tables["sweep"], study.requirements) if study.sweep else {},
        comparison=comparison,
        overlays=overlays(comparison) if comparison else [],
    )
    return Page(card, files)
