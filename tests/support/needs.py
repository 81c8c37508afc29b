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
    require(SHARED is None and "CDEVO_CORPUS does not name the folder with answers.tsv and corpus/")
    return SHARED / "corpus"


def answers(folder, table="answers.tsv"):
    with open(folder / table) as file:
        return list(csv.DictReader(file, delimiter="\t"))
