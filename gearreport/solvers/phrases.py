"""Small pieces of English that the kinds' wording shares."""

import math
from collections.abc import Iterable, Sequence


def listed(counts: Sequence[int], most: int) -> str:
    """The first few, and a mark if there are more."""
    text = ", ".join(map(str, counts[:most]))
    return f"{text} …" if len(counts) > most else text


def keys(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def rounded_up(value: float, decimals: int) -> float:
    """For advice that still holds when it is typed into a study."""
    return math.ceil(round(value * 10**decimals, 6)) / 10**decimals


def rounded_down(value: float, decimals: int) -> float:
    return -rounded_up(-value, decimals)
