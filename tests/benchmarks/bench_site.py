"""Whole commands, from start to exit."""

import shutil
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from support import BELT, GEARS, PALLOID, ROOT, SPLINE, T5, command, gearreport, write
from timing import seconds


def cold_build(folder):
    """Seconds, and the peak megabytes of the command and its workers together."""
    shutil.rmtree(folder / ".gearreport-cache", ignore_errors=True)
    start, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with psutil.Popen(command("build"), cwd=folder, **quiet) as build:
        while build.poll() is None:
            with suppress(psutil.Error):
                family = [build, *build.children(recursive=True)]
                peak = max(peak, sum(process.memory_info().rss for process in family))
            time.sleep(0.05)
    assert build.returncode == 0
    return time.perf_counter() - start, peak / 1e6


def library(folder, count):
    """Five kinds in turn, no two studies alike."""
    for k in range(count):
        step = k // 5
        base, keys = [
            (T5, {"design_teeth": 24 + step % 12}),
            (GEARS, {"teeth": 22 + step % 4, "backlash": 0.001 * step}),
            (BELT, {"centre_distance": 400 + step}),
            (PALLOID, {"small_end_distance": 40 + step}),
            (SPLINE, {"rolling_radius": 17.82 + 0.001 * step}),
        ][k % 5]
        write(folder / "studies" / f"study-{k}.toml", base, title=f"Study {k}", **keys)
    return folder


def rows():
    yield "Work", "Target", "Measured"
    yield "`gearreport --help`", "0.3 s", f"{seconds(gearreport, '--help', runs=7):.2f} s"
    with tempfile.TemporaryDirectory() as scratch:
        examples = Path(scratch, "examples")
        for name in ("site", "studies"):
            shutil.copytree(ROOT / name, examples / name)
        shutil.copy(ROOT / "mkdocs.yml", examples)
        yield "The example site, cold", "20 s", f"{seconds(cold_build, examples):.1f} s"

        def edit():
            with (examples / "studies" / "t5-hob-28.toml").open("a") as study:
                study.write("# edited\n")
            gearreport("build", cwd=examples)

        yield "Rebuild after editing the T5 study", "4 s", f"{seconds(edit):.1f} s"
        few, _ = cold_build(library(Path(scratch, "few"), 20))
        many, memory = cold_build(library(Path(scratch, "many"), 200))
    yield "200 mixed studies against 20", "11×", f"{many / few:.1f}× ({many:.0f} s, {few:.1f} s)"
    yield "Peak memory for the 200, all processes", "1000 MB", f"{memory:.0f} MB"
