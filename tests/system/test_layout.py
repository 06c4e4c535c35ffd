"""What the map in the manual says of the code."""

import ast
import inspect
from collections import Counter
from importlib import import_module

import pytest
from support import ROOT

from gearreport.kinds import KINDS
from gearreport.quantities import QUANTITIES


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name
        for file in (ROOT / "gearreport").rglob("*.py")
        for node in ast.parse(file.read_text(encoding="utf-8")).body
        if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_kinds_checks_name_every_rule_with_its_reason_source_and_cure(kind):
    source = inspect.getsource(import_module(f"gearreport.solvers.{kind.module}.checks"))
    for rule in kind.rules:
        assert rule.name in source
        assert rule.name in QUANTITIES
        assert all([rule.limit, rule.reason, rule.source, rule.cure])
