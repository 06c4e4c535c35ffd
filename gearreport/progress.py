"""How a long solve tells whoever is waiting."""

from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

# Called with the work's name, the steps done and their total.
listener: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("listener", default=None)


def steps(items: Sequence[T], name: str) -> Iterator[T]:
    report = listener.get()
    for done, item in enumerate(items, 1):
        yield item
        if report:
            report(name, done, len(items))
