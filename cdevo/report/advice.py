"""What to do about a blocked commit or branch."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cdevo.gate.policy import Ruling
from cdevo.git.commits import TRAILER
from cdevo.report.phrases import abridged


class Advice(NamedTuple):
    text: str
    command: str = ""


def commit_advice(rulings: Sequence[Ruling], commit_arguments: str, declared: frozenset[str]) -> list[Advice]:
    """`commit_arguments` make git commit the same files again, and what was `declared` must be said again."""
    names = [*_to_allow(rulings), *sorted(declared - {"equivalent"})]
    command = f'CDEVO_ALLOW={",".join(names)} git commit --trailer "{TRAILER}: {", ".join(names)}"{commit_arguments}'
    return list(_advice(rulings, Advice("If you mean it:", command)))


def branch_advice(rulings: Sequence[Ruling]) -> list[Advice]:
    lacking: dict[str, list[str]] = {}
    for commit, names in (it for ruling in rulings for it in ruling.undeclared.items()):
        lacking[commit[:7]] = list(dict.fromkeys([*lacking.get(commit[:7], []), *names]))
    if not lacking:
        command = f"CDEVO_ALLOW={','.join(_to_allow(rulings))} cdevo hook …"
        return list(_advice(rulings, Advice("If you mean it:", command)))
    commits = abridged((f"{commit} ({', '.join(names)})" for commit, names in lacking.items()), 5)
    first = next(iter(lacking))
    text = f"Not declared: {', '.join(commits)}. If you mean it, add the trailer. With {first} checked out:"
    return list(
        _advice(
            rulings, Advice(text, f'git commit --amend --no-edit --trailer "{TRAILER}: {", ".join(lacking[first])}"')
        )
    )


def _to_allow(rulings: Sequence[Ruling]) -> list[str]:
    return list(dict.fromkeys(name for ruling in rulings for name in ruling.to_allow))


def _advice(rulings: Sequence[Ruling], to_go_ahead: Advice) -> Iterator[Advice]:
    if any(it.outcome.event == "unreadable" for it in rulings):
        yield Advice("Mend the error and stage the file again; or leave the file out with the hook's --exclude.")
    if _to_allow(rulings):
        yield to_go_ahead
    if "rename" in _to_allow(rulings):
        yield Advice('To let renames through every time, give the hook --allow rename, or set allow = ["rename"].')
