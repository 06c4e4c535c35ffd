"""Files of each released format still open."""

import json
from pathlib import Path

import pytest

from gearreport import GearreportError, solve
from gearreport.review.comparison import Saved, compare, read_saved

FROZEN = Path(__file__).with_name("format-1")


def test_a_study_and_a_result_of_format_1():
    old, new = read_saved(FROZEN / "result.json"), solve(FROZEN / "study.toml")
    found = compare(old, Saved.model_validate(new.to_dict()))
    assert (found.inputs, found.checks, new.verdict) == ([], [], "pass")
    assert old.values.keys() <= new.values.keys()
    assert all(outline.distance < 0.01 for outline in found.outlines)


def test_a_result_of_a_later_format_asks_for_an_upgrade(tmp_path):
    (tmp_path / "result.json").write_text(json.dumps({"format": 2}))
    with pytest.raises(GearreportError, match="newer gearreport"):
        read_saved(tmp_path / "result.json")
