"""The user's own checks, and advice for those that fail."""

from dataclasses import replace
from typing import Any

from ..errors import Problem, StudyError
from ..result import Check, Result
from ..studies.base import Study
from ..studies.fields import suggest
from ..studies.loading import varied
from .computing import computed


def judged(study: Study, *, advise: bool) -> Result:
    result = computed(study)
    if result.values:
        require_numbers("requirements", list(study.requirements), result)
    unmet = []
    for name, limit in study.requirements.items():
        check = Check(name, result.values.get(name), *limit.bounds(name))
        if not check.ok:
            unmet.append(f"`{name}`")
            check = replace(check, advice=_advice(study, result, check)) if advise else check
        result.checks.append(replace(check, name=f"required {name}"))
    if unmet and result.values:
        result.summary += f" It fails the study's requirement on {', '.join(unmet)}."
    return result


def require_numbers(table: str, names: list[str], result: Result) -> None:
    numbers = [name for name, value in result.values.items() if not isinstance(value, str)]
    if unknown := [name for name in names if name not in numbers]:
        raise StudyError(
            Problem(
                f"{table}.{name}",
                f"is not a number that this study computes; {suggest(name, numbers)}",
            )
            for name in unknown
        )


def _advice(study: Study, result: Result, check: Check) -> str:
    """Which input helps a failing requirement most, found by nudging each one and solving again."""
    if check.value is None or check.margin is None:
        return "This design has no such value. Mend its other checks first."
    known, trials = study.model_dump(), []
    for key in study._levers:
        now: Any = known
        for step in key.split("."):
            now = (
                (now[int(step)] if int(step) < len(now) else None)
                if isinstance(now, list)
                else (now or {}).get(step)
            )
        now = result.values.get(key.replace(".", "_")) if now is None else now
        if not isinstance(now, int | float) or not now:
            continue
        nudge = (
            max(1, round(0.05 * now))
            if isinstance(now, int)
            else abs(now) * (0.01 if "rolling" in key else 0.05)
        )
        for new in (now + nudge, now - nudge):
            try:
                other = computed(varied(study, {key: new}))
            except StudyError:
                continue
            value = other.values.get(check.name)
            gain = (
                (replace(check, value=value).margin or 0) - check.margin if value is not None else 0
            )
            if gain > 1e-3 * abs(check.margin):
                trials.append((other.verdict == "pass", gain, key, now, new, value))
    if not trials:
        return (
            "No small change of one input helps. Explore with a `[sweep]`, or relax the"
            " requirement."
        )
    moves = [
        f"{'raise' if new > now else 'lower'} `{key}`: from {now:g} to {new:.4g} gives {value:.4g}"
        for *_, key, now, new, value in sorted(trials, reverse=True)[:2]
    ]
    advice = ". Or ".join(moves)
    return f"{advice[0].upper()}{advice[1:]}."
