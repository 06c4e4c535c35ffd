"""The chosen hobs, and the counts that each cuts."""

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Floats
from ...studies.hob_set import HobSet
from ..hobbing.hob import HobAtWork
from ..hobbing.job import Acceptance, HobRack, Job, Limits
from ..hobbing.survey import TrialCut, hob_of
from .search import search_for


@dataclass(frozen=True)
class SetHob:
    number: int
    tool: HobRack
    limits: Limits
    cuts: list[TrialCut]
    at_work: HobAtWork  # on its first count, where the facets are highest

    @property
    def first(self) -> int:
        return self.cuts[0].teeth

    @property
    def last(self) -> int:
        return self.cuts[-1].teeth

    @property
    def margin(self) -> float:
        return min(cut.margin for cut in self.cuts)

    def worst(self, measure: str) -> float:
        return max(cut.measures[measure] for cut in self.cuts)


@dataclass(frozen=True)
class SetDesign:
    study: HobSet
    job: Job
    hobs: list[SetHob]
    candidates: int
    design_counts: list[int]  # of the search's grid
    best_margins: Floats  # by design count and needed count, each on its best rolling circle

    @property
    def needed(self) -> list[int]:
        return self.study.counts

    @property
    def missed(self) -> list[int]:
        return sorted(set(self.needed) - {cut.teeth for hob in self.hobs for cut in hob.cuts})

    @property
    def margin(self) -> float | None:
        return min((hob.margin for hob in self.hobs), default=None)

    def worst(self, measure: str) -> float | None:
        return max((hob.worst(measure) for hob in self.hobs), default=None)


def design_of(study: HobSet, acceptance: Acceptance) -> SetDesign:
    needed = study.counts
    job = Job.of(study, list(range(needed[0], needed[-1] + 1)), acceptance)
    search = search_for(job, needed)
    hobs = [
        SetHob(
            number,
            tool,
            job.limits(tool.design_teeth or 0),
            cuts,
            hob_of(job, tool.rack, cuts[0], cuts),
        )
        for number, (tool, cuts) in enumerate(search.confirmed(job), 1)
    ]
    tried_counts = np.array([tool.design_teeth for tool in search.tools])
    # Counts that only the refinement visited have too few rolling circles to stand in the map.
    design_counts = [teeth for teeth in search.grid_counts if teeth in tried_counts]
    margins = np.array(search.margins)
    best = np.array([margins[tried_counts == teeth].max(axis=0) for teeth in design_counts])
    return SetDesign(study, job, hobs, len(search.tools), design_counts, best)
