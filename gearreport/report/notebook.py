"""A result outside the site: shown in a notebook, and saved as files."""

from base64 import b64encode
from pathlib import Path
from typing import Any

from ..errors import GearreportError
from ..kinds import KINDS
from ..result import Result
from ..solvers.solution import Solution
from .markup import render
from .page import exhibit_and_files
from .view import View


def as_html(result: Result, solution: Solution[Any] | None) -> str:
    """Without scripts, so that it also shows in a notebook that is not trusted."""
    picture, key_figures = "", []
    if solution and solution.design:
        report = KINDS[solution.study.kind].report
        sketch, key_figures = report.sketch(solution.design), report.key_figures(solution.design)
        view = View(*(points for points, _ in sketch), margin=10, tallest=380)
        for points, style in sketch:
            view.path(points, style)
        picture = b64encode(view.standalone()).decode()
    findings = solution.findings if solution else []
    return render(
        "notebook.html", result=result, picture=picture, key_figures=key_figures, findings=findings
    ).decode()


def save(solution: Solution[Any] | None, folder: Path) -> list[Path]:
    if not solution:
        raise GearreportError("this result was copied without its design; solve the study again")
    files = {folder / file.name: file.data for file in exhibit_and_files(solution)[1]}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, data in files.items():
            path.write_bytes(data)
    except OSError as error:
        raise GearreportError(f"{folder}: {error.strerror}; choose another folder") from None
    return list(files)
