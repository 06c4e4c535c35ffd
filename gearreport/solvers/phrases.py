"""Small pieces of English that the kinds' wording shares."""

from collections.abc import Iterable, Sequence


def listed(counts: Sequence[int], most: int) -> str:
    """The first few, and a mark if there are more."""
    text = ", ".join(map(str, counts[:most]))
    return f"{text} …" if len(counts) > most else text


def keys(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)
