"""Works out what happened to every diagram between two trees."""

from cdevo.errors import DiagramError
from cdevo.gate.merges import Merge
from cdevo.gate.policy import Policy
from cdevo.git.commits import Commit, being_merged
from cdevo.git.trees import Difference
from cdevo.git.work_tree import WorkTree
from cdevo.notations.files import Files
from cdevo.notations.table import is_diagram_path
from cdevo.versions.archive import Archive
from cdevo.versions.lineage import earlier_addresses
from cdevo.versions.outcome import Outcome, outcome_of
from cdevo.versions.pairs import Pair, differing


class Review:
    def __init__(self, archive: Archive, policy: Policy, only: set[str] | None = None) -> None:
        """With `only`, those paths are reviewed, whatever the policy covers."""
        self._archive = archive
        self._store = archive.store
        self._policy = policy
        self._only = only
        self.pairs: dict[str, Pair] = {}
        """The two versions behind each outcome, by its path."""

    def of_index(self) -> list[Outcome]:
        repository = self._archive.repository
        head, index = repository.commit("HEAD"), self._store.index()
        differences = self._store.differences(head, None)
        conflicted = [str(it.new_path) for it in differences if it.unmerged]
        outcomes = [
            Outcome(path, "unreadable", error=DiagramError("the file has an unresolved conflict", path))
            for path in conflicted
            if is_diagram_path(path, self._policy.suffixes) and self._policy.covers(path)
        ]
        if head and (others := being_merged(repository)):
            merge = Merge(self._archive, [head, *others], None, self._policy, self._outcome)
            outcomes += merge.outcomes(lambda paths: self._is_wanted(paths) and paths[0] not in conflicted)
        else:
            outcomes += self._outcomes(head, index, differences)
        return _telling(outcomes)

    def of_work_tree(self) -> list[Outcome]:
        repository = self._archive.repository
        head, files = repository.commit("HEAD"), WorkTree(repository.folder, imports=self._store.follows_imports)
        outcomes = self._outcomes(head, files, self._store.unstaged_too(head))
        return _telling([it for it in outcomes if not self.pairs[it.path].is_unchanged])

    def between(self, old: str | None, new: str) -> list[Outcome]:
        return _telling(self._outcomes(old, self._store.tree(new), self._store.differences(old, new)))

    def of_commit(self, commit: Commit) -> list[Outcome]:
        if len(commit.parents) < 2:
            return self.between(next(iter(commit.parents), None), commit.id)
        merge = Merge(self._archive, list(commit.parents), commit.id, self._policy, self._outcome)
        return _telling(list(merge.outcomes(self._is_wanted)))

    def _is_wanted(self, paths: list[str]) -> bool:
        """A renamed file is left out only if both its names are."""
        return any(self._policy.covers(path) if self._only is None else path in self._only for path in paths)

    def _outcomes(self, base: str | None, new: Files, differences: list[Difference]) -> list[Outcome]:
        pairs = differing(self._store.tree(base), new, differences, self._policy.suffixes)
        return [self._outcome(pair, base) for pair in pairs if self._is_wanted(pair.paths)]

    def _outcome(self, pair: Pair, base: str | None) -> Outcome:
        """A mended diagram is compared with its last readable version."""
        options = self._policy.options_for(pair.paths[0])
        outcome = outcome_of(*pair, options)
        self.pairs[outcome.path] = pair
        is_mended = outcome.size and not outcome.comparison
        address = self._archive.address(base, pair.old.path) if is_mended and base and pair.old else None
        for earlier in earlier_addresses(self._archive, address) if address else ():
            readable = self._archive.version(earlier)
            if comparison := outcome_of(readable, pair.new, options).comparison:
                self.pairs[outcome.path] = Pair(readable, pair.new)
                remark = f"mended, and compared with {earlier.commit[:7]}, the last readable version"
                return outcome._replace(event="mended", comparison=comparison, remark=remark)
        return outcome


def _telling(outcomes: list[Outcome]) -> list[Outcome]:
    return sorted((it for it in outcomes if not it.is_only_prose and not it.is_unaffected), key=lambda it: it.path)
