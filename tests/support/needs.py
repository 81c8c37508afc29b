"""What some tests need from outside the checkout."""

import csv
import os
from pathlib import Path

import pytest

TESTS = Path(__file__).parent.parent
PROJECT = TESTS.parent
CASES = sorted((TESTS / "cases").iterdir())
SHARED = Path(os.environ["CDEVO_CORPUS"]) if os.environ.get("CDEVO_CORPUS") else None


def require(reason_it_is_missing):
    """Skips with the reason, unless CDEVO_NO_SKIPS says that nothing may be missing."""
    if reason_it_is_missing:
        (pytest.fail if os.environ.get("CDEVO_NO_SKIPS") else pytest.skip)(reason_it_is_missing)


def corpus():
    """Other people's diagrams cannot be installed, so a test that needs them always may skip."""
    if SHARED is None:
        pytest.skip("CDEVO_CORPUS does not name the folder with answers.tsv and corpus/")
    return SHARED / "corpus"


def answers(folder, table="answers.tsv"):
    with open(folder / table) as file:
        return list(csv.DictReader(file, delimiter="\t"))


def first_quickly(*values):
    """Parameters of which only the first runs in `make test`."""
    return [values[0], *(pytest.param(value, marks=pytest.mark.slow) for value in values[1:])]
