"""Judges a merge by what it adds to its parents, and by what it throws away of them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from cdevo.gate.policy import Policy
from cdevo.gate.strays import Side, find_strays
from cdevo.git.commits import merge_bases
from cdevo.versions.archive import Archive
from cdevo.versions.outcome import Outcome, outcome_of
from cdevo.versions.pairs import Pair, differing
from cdevo.versions.version import Version, version_in


class _Parent(NamedTuple):
    commit: str
    version: Version | None


class Merge:
    def __init__(
        self,
        archive: Archive,
        parents: list[str],
        commit: str | None,
        policy: Policy,
        outcome: Callable[[Pair, str], Outcome],
    ) -> None:
        """Without a `commit`, the index is the merge. `outcome` judges a pair, given its old version's commit."""
        self._archive = archive
        self._parents = parents
        self._commit = commit
        self._result = archive.store.tree(commit) if commit else archive.store.index()
        self._policy = policy
        self._outcome = outcome
        bases = merge_bases(archive.repository, parents)
        self._bases = [archive.store.tree(base) for base in bases] or [archive.store.tree(None)]

    def outcomes(self, is_wanted: Callable[[list[str]], bool]) -> Iterator[Outcome]:
        for sides, result in self._diagrams():
            paths = [version.path for version in (result, *(side.version for side in sides)) if version]
            if is_wanted(paths) and (outcome := self._judge(sides, result, paths)):
                yield outcome

    def _diagrams(self) -> Iterator[tuple[list[_Parent], Version | None]]:
        """Each diagram in which the result differs from a parent."""
        store = self._archive.store
        pairs_by_parent = []
        for parent in self._parents:
            pairs = differing(
                store.tree(parent), self._result, store.differences(parent, self._commit), self._policy.suffixes
            )
            pairs_by_parent.append({pair.paths[-1]: pair for pair in pairs})
        for path in dict.fromkeys(path for pairs in pairs_by_parent for path in pairs):
            sides = [
                _Parent(parent, pairs[path].old if path in pairs else version_in(store.tree(parent), path))
                for parent, pairs in zip(self._parents, pairs_by_parent, strict=True)
            ]
            yield sides, version_in(self._result, path)

    def _judge(self, sides: list[_Parent], result: Version | None, paths: list[str]) -> Outcome | None:
        if result and not _same_text(result, sides[0].version):
            alone = self._compared(None, result)
            if alone.event == "unreadable":
                return alone
        bases = [next(filter(None, (version_in(base, path) for path in paths)), None) for base in self._bases]
        changed = [side for side in sides if not any(_same_text(side.version, base) for base in bases)]
        if len(changed) > 1:
            changed = [side for side in changed if not self._means_the_same(bases[0], side.version)] or changed[:1]
        if len(changed) == 2 and (both := self._sides(bases[0], changed, result)):
            return self._stray_outcome(changed, both, result)
        outcomes = [self._against(side, result, bases[0]) for side in changed or sides[:1]]
        different = [outcome for outcome in outcomes if outcome and outcome.label != "equivalent"]
        return different[0] if different else outcomes[0]

    def _against(self, side: _Parent, result: Version | None, base: Version | None) -> Outcome | None:
        if _same_text(side.version, result):
            return None
        outcome = self._outcome(Pair(side.version, result), side.commit)
        parent = self._name(side)
        if outcome.event == "added" and base:
            return outcome._replace(event="restored", remark=f"{parent} deleted it, and the merge brings it back")
        if outcome.remark or outcome.label in ("equivalent", "added", "skipped"):
            return outcome
        if self._means_the_same(base, side.version):
            return outcome._replace(remark="neither side of the merge made this change")
        return outcome._replace(remark=f"compared with {parent}, whose version the merge does not keep")

    def _name(self, side: _Parent) -> str:
        return "HEAD" if side.commit == self._parents[0] and not self._commit else side.commit[:7]

    def _compared(self, old: Version | None, new: Version | None) -> Outcome:
        options = self._policy.options_for(Pair(old, new).paths[0])
        return outcome_of(old, new, replace(options, witnesses=1))

    def _means_the_same(self, old: Version | None, new: Version | None) -> bool:
        return _same_text(old, new) or self._compared(old, new).label == "equivalent"

    def _sides(self, base: Version | None, parents: list[_Parent], result: Version | None) -> list[Side] | None:
        """None unless all four versions can be read, and all their changes are known."""
        sides = []
        for parent in parents:
            if not (base and parent.version and result):
                return None
            made = self._compared(base, parent.version).comparison
            received = self._compared(parent.version, result).comparison
            if not (made and received and made.complete and received.complete):
                return None
            sides.append(Side(self._name(parent), made.changes, received.changes))
        return sides

    def _stray_outcome(self, parents: list[_Parent], sides: list[Side], result: Version | None) -> Outcome | None:
        strays = find_strays(sides)
        if not strays:
            return None
        seen_from, reason = strays[0]
        for parent in (parents[seen_from], parents[1 - seen_from]):
            outcome = self._outcome(Pair(parent.version, result), parent.commit)
            if outcome.label != "equivalent":
                return outcome._replace(remark=f"{reason}; compared with {self._name(parent)}", is_stray_merge=True)
        return None


def _same_text(first: Version | None, second: Version | None) -> bool:
    return first.substance == second.substance if first and second else first is second
