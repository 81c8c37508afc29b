import os

import pytest

from tests.support.repos import Repo


@pytest.fixture(autouse=True)
def isolated_git(monkeypatch, tmp_path_factory):
    """No test sees the user's git settings, or the repository and policy that the tests were started under."""
    for name in list(os.environ):
        if name.startswith(("GIT_", "PRE_COMMIT")) or name in ("CDEVO_ALLOW", "NO_COLOR", "COLUMNS"):
            monkeypatch.delenv(name)
    home = tmp_path_factory.mktemp("home")
    (home / "gitconfig").write_text("[user]\n\tname = Test\n\temail = test@example.org\n")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(home / "gitconfig"))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path_factory.getbasetemp()))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(home / "config"))


@pytest.fixture
def repo(tmp_path):
    return Repo.create(tmp_path / "repo")
