"""A branch passes if its net change is allowed, or if each commit that changed a diagram's meaning is."""

from cdevo.errors import GitError
from cdevo.gate.policy import Policy, Ruling
from cdevo.gate.review import Review
from cdevo.git.commits import commits_between, describe
from cdevo.git.repository import Repository
from cdevo.versions.allowing import declared_in
from cdevo.versions.archive import Archive


def fork_of(repository: Repository, from_ref: str, to_ref: str) -> tuple[str, str]:
    """The commit at which `to_ref` left `from_ref`, and its tip."""
    start, end = repository.require_commit(from_ref), repository.require_commit(to_ref)
    base = repository.attempt("merge-base", start, end)
    if base is None:
        raise GitError(f"{from_ref} and {to_ref} have no common ancestor{repository.shallow_hint()}")
    return base, end


def commit_by_commit(archive: Archive, policy: Policy, net: list[Ruling], base: str, end: str) -> list[Ruling]:
    """Gives each diagram whose net change is blocked its second chance."""
    trails = [_Trail(it) for it in net if it.blocked and it.outcome.event != "unreadable"]
    commits = commits_between(archive.repository, base, end) if trails else []
    infos = describe(archive.repository, [commit.id for commit in commits])
    for commit in commits:
        declared = frozenset(declared_in(infos[commit.id].trailer))
        review = Review(archive, policy._replace(flags={**policy.flags, "witnesses": 1}), _names_of(trails))
        for outcome in review.of_commit(commit):
            for trail in (it for it in trails if it.names & {outcome.path, outcome.renamed_from}):
                trail.names |= {outcome.path, outcome.renamed_from or outcome.path}
                # A passing stay under looser rules must not loosen them.
                ruling = policy.rule_on(outcome._replace(path=trail.paths[0], renamed_from=trail.paths[1]), declared)
                trail.add(commit.id, ruling, bool(declared))
    second = {trail.paths[0]: trail.ruling() for trail in trails}
    return [second.get(ruling.outcome.path, ruling) for ruling in net]


def _names_of(trails: list["_Trail"]) -> set[str]:
    return {name for trail in trails for name in trail.names}


class _Trail:
    """What the commits of a branch did to one diagram."""

    def __init__(self, net: Ruling) -> None:
        self._net = net
        self.paths = net.outcome.path, net.outcome.renamed_from or net.outcome.path
        self.names = set(self.paths)
        self._covered: list[str] = []
        self._uncovered: dict[str, tuple[str, ...]] = {}
        self._has_trailer = False

    def add(self, commit: str, ruling: Ruling, has_trailer: bool) -> None:
        """An unreadable version is judged with the commit that mends it."""
        if ruling.outcome.label in ("equivalent", "unreadable", "added", "mended", "skipped"):
            return
        if ruling.blocked:
            self._uncovered[commit] = ruling.to_allow
        else:
            self._covered.append(commit[:7])
            self._has_trailer |= has_trailer

    def ruling(self) -> Ruling:
        if self._uncovered or not self._covered:
            return self._net._replace(undeclared=self._uncovered)
        how = "declared or allowed" if self._has_trailer else "allowed"
        remark = f"each change was {how} in its own commit: {', '.join(self._covered[:5])}" + ", …" * (
            len(self._covered) > 5
        )
        return Ruling(self._net.outcome._replace(remark=remark), False)
