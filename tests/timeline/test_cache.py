import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

import cdevo
from cdevo.timeline import analysis, cache
from cdevo.versions.outcome import reading_of
from tests.support.command import CDEVO, run
from tests.support.diagrams import cd, team


@pytest.fixture
def model(repo):
    for size in (5, 4, 6):
        repo.commit(f"size {size}", team(size, "class A extends B { List<a.T> x; } association A <-> Team [1];"))
    repo.commit("break", cd("class"))
    return repo.path / "model.cd"


@pytest.fixture
def database(repo):
    return repo.path / ".git/cdevo/cache.sqlite"


@pytest.fixture
def parses(monkeypatch):
    """Records each text that the history really parses."""
    texts = []
    monkeypatch.setattr(analysis, "reading_of", lambda version: texts.append(version) or reading_of(version))
    return texts


def test_each_blob_is_parsed_once_and_then_not_at_all(model, parses):
    first = cdevo.history(model)
    assert len(parses) == len(set(parses)) == 4
    assert cdevo.history(model) == first
    assert len(parses) == 4


def test_options_and_the_engine_are_part_of_the_key(model, parses, monkeypatch):
    cdevo.history(model)
    assert [entry.label for entry in cdevo.history(model, k=2)][1:3] == ["equivalent", "equivalent"]
    parses.clear()
    monkeypatch.setattr(cache, "engine_version", lambda: "another")
    cdevo.history(model)
    assert len(parses) == 4


def test_unknown_is_not_cached(model):
    assert cdevo.history(model, timeout=1e-9)[1].label == "undecided"
    assert cdevo.history(model)[1].label == "generalisation"


def execute(database, statement):
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute(statement)


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(b"not a database" * 500),
        lambda path: path.write_bytes(path.read_bytes()[:5000]),
        lambda path: execute(path, "UPDATE findings SET finding = (SELECT finding FROM findings LIMIT 1)"),
        lambda path: execute(path, "UPDATE findings SET finding = 7"),
        lambda path: execute(path, "ALTER TABLE findings DROP COLUMN checksum"),
    ],
)
def test_a_damaged_cache_is_ignored_and_mended(model, database, parses, damage):
    expected = cdevo.history(model)
    damage(database)
    assert cdevo.history(model) == expected
    parses.clear()
    assert (cdevo.history(model), parses) == (expected, [])


def test_a_cache_that_cannot_be_written(model, database):
    # A file in the folder's place stops even root.
    database.parent.write_text("in the way")
    assert cdevo.history(model) == cdevo.history(model, no_cache=True)


def test_a_locked_cache(model, database):
    expected = cdevo.history(model)
    with closing(sqlite3.connect(database)) as holder:
        holder.execute("BEGIN EXCLUSIVE")
        assert cdevo.history(model) == expected


def test_a_kill_in_mid_write(model, database, parses):
    expected = cdevo.history(model)
    script = (
        "import os, sqlite3, sys; db = sqlite3.connect(sys.argv[1]); db.execute('PRAGMA cache_size = 1');"
        "db.execute('UPDATE findings SET finding = zeroblob(900000)'); os.kill(os.getpid(), 9)"
    )
    assert run(sys.executable, "-c", script, database).returncode == -9
    parses.clear()
    assert (cdevo.history(model), parses) == (expected, [])


def test_several_runs_at_once(model, parses):
    runs = [subprocess.Popen([CDEVO, "history", model], stdout=subprocess.PIPE) for _ in range(4)]
    assert len({process.communicate()[0] for process in runs}) == 1
    assert [process.returncode for process in runs] == [0] * 4
    assert (len(cdevo.history(model)), parses) == (4, [])
