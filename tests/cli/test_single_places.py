"""An option is declared once and a notation is one row. These tests hold the rest to that."""

import inspect
import re

import pytest

import cdevo
from cdevo.diff.options import USAGES
from cdevo.notations.table import SUFFIXES
from tests.support.command import cdevo as command
from tests.support.needs import PROJECT


@pytest.mark.parametrize("name", ["diff", "history", "hook", "difftool", "demo"])
def test_every_option_reaches_every_command_that_compares(name):
    text = command(name, "--help").stdout
    assert all(flag in text for usage in USAGES.values() for flag in usage.flags)


@pytest.mark.parametrize("function", [cdevo.compare, cdevo.history])
def test_every_option_reaches_the_python_api(function):
    assert inspect.signature(function).parameters.keys() >= USAGES.keys()
    with pytest.raises(TypeError, match="witneses"):
        function(None, None, witneses=1) if function is cdevo.compare else function("model.cd", witneses=1)


def test_only_the_table_knows_a_suffix():
    literal = re.compile("|".join(rf"{re.escape(suffix)}\b[\"']" for suffix in SUFFIXES))
    sources = (PROJECT / "cdevo").rglob("*.py")
    assert [path.name for path in sources if literal.search(path.read_text())] == ["table.py"]
