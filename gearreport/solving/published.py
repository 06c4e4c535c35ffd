"""Published figures beside the result's own."""

from ..errors import StudyError
from ..result import Result, Row
from ..studies.base import Study
from ..studies.fields import suggest


def published_rows(study: Study, result: Result) -> list[Row]:
    rows = []
    for index, entry in enumerate(study.published):
        try:
            ours = _look_up(result, entry.of) if result.values else None
        except (LookupError, ValueError):
            message = f"names no number of this result; {suggest(entry.of, result.values)}"
            raise StudyError.at(f"published.{index}.of", message) from None
        difference = None if ours is None else ours - entry.figure
        rows.append(
            {
                "of": entry.of,
                "published": entry.figure,
                "ours": ours,
                "difference": difference,
                "source": entry.source,
                "reason": entry.reason,
            }
        )
    return rows


def _look_up(result: Result, path: str) -> float | None:
    if path in result.values:
        found = result.values[path]
    else:
        table, which, column = path.split(".")
        key, equals, wanted = which.partition("=")
        rows = result.tables[table]
        row = {str(row[key]): row for row in rows}[wanted] if equals else rows[int(which)]
        found = row[column]
    return None if found is None else float(found)
