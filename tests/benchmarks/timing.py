"""Clock time."""

import statistics
import time


def seconds(work, *arguments, runs=3, **options):
    """The median of some runs."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work(*arguments, **options)
        times.append(time.perf_counter() - start)
    return statistics.median(times)
