"""The keys of a `hob-set` study."""

from .base import Faults
from .hobbing import Counts, Criteria, Hobbing, Span


class HobSet(Hobbing):
    """The fewest hobs that cut a whole product range."""

    teeth: Span | None = None
    """Cut every count in `[first, last]`."""
    must_cut: Counts = []
    """Cut these counts: alone, or as the only ones that matter within `teeth`."""
    criteria: Criteria = "whole-flank"
    """`"junction"` reads the flank angle at one point only."""

    @property
    def counts(self) -> list[int]:
        if self.must_cut or not self.teeth:
            return sorted(set(self.must_cut))
        return list(range(self.teeth[0], self.teeth[1] + 1))

    def _faults(self) -> Faults:
        yield from super()._faults()
        if not self.counts:
            yield "teeth", "is missing; give teeth = [first, last], or a list as `must_cut`"
        yield from self.form.count_faults("must_cut" if self.must_cut else "teeth", self.counts)
        if self.teeth and not self.teeth[0] <= self.counts[0] <= self.counts[-1] <= self.teeth[1]:
            yield "must_cut", f"reaches outside teeth = {self.teeth}; widen or remove `teeth`"
