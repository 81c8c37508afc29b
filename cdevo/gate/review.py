"""Works out what happened to every diagram in a commit that is being made, or on a branch."""

from collections.abc import Sequence

from cdevo.diff.options import Options
from cdevo.errors import DiagramError, GitError
from cdevo.gate.exclusion import is_excluded
from cdevo.gate.merges import Merge
from cdevo.git.commits import being_merged
from cdevo.git.repository import Repository
from cdevo.notations.table import is_diagram_path
from cdevo.versions.archive import Archive
from cdevo.versions.lineage import earlier_addresses
from cdevo.versions.outcome import Outcome, outcome_of
from cdevo.versions.pairs import Pair, differing


class Review:
    def __init__(
        self, repository: Repository, excluded: Sequence[str], options: Options, suffixes: tuple[str, ...]
    ) -> None:
        self._suffixes = suffixes
        self._archive = Archive(repository)
        self._excluded = excluded
        self._options = options

    def of_index(self) -> list[Outcome]:
        repository, store = self._archive.repository, self._archive.store
        head, index = repository.commit("HEAD"), store.index()
        differences = store.differences(head, None)
        conflicted = [
            str(it.new_path) for it in differences if it.unmerged and is_diagram_path(it.new_path, self._suffixes)
        ]
        outcomes = [
            Outcome(path, "unreadable", error=DiagramError("the file has an unresolved conflict", path))
            for path in conflicted
            if not is_excluded([path], self._excluded)
        ]
        if head and (others := being_merged(repository)):
            merge = Merge(self._archive, [head, *others], index, self._options, self._outcome, self._suffixes)
            outcomes += merge.outcomes(
                lambda paths: not is_excluded(paths, self._excluded) and paths[0] not in conflicted
            )
        else:
            outcomes += self._outcomes(differing(store.tree(head), index, differences, self._suffixes), head)
        return sorted(outcomes, key=lambda outcome: outcome.path)

    def of_branch(self, from_ref: str, to_ref: str) -> list[Outcome]:
        """What `to_ref` changed since it left `from_ref`."""
        repository, store = self._archive.repository, self._archive.store
        start, end = repository.require_commit(from_ref), repository.require_commit(to_ref)
        base = repository.attempt("merge-base", start, end)
        if base is None:
            raise GitError(f"{from_ref} and {to_ref} have no common ancestor{repository.shallow_hint()}")
        pairs = differing(store.tree(base), store.tree(end), store.differences(base, end), self._suffixes)
        return sorted(self._outcomes(pairs, base), key=lambda outcome: outcome.path)

    def _outcomes(self, pairs: list[Pair], base: str | None) -> list[Outcome]:
        outcomes = [self._outcome(pair, base) for pair in pairs if not is_excluded(pair.paths, self._excluded)]
        return [outcome for outcome in outcomes if not outcome.is_only_prose]

    def _outcome(self, pair: Pair, base: str | None) -> Outcome:
        """A mended diagram is compared with its last readable version."""
        outcome = outcome_of(*pair, self._options)
        address = self._archive.address(base, pair.old.path) if base and pair.old else None
        if address and outcome.size and not outcome.comparison:
            for earlier in earlier_addresses(self._archive, address):
                if comparison := outcome_of(self._archive.version(earlier), pair.new, self._options).comparison:
                    remark = f"mended, and compared with {earlier.commit[:7]}, the last readable version"
                    return outcome._replace(event="mended", comparison=comparison, remark=remark)
        return outcome
