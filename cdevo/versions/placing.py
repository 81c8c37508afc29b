"""Git gives a difftool two texts, but not their commits. Their imports are taken from where those texts are found."""

from collections.abc import Iterator

from cdevo.errors import GitError
from cdevo.git.repository import Repository
from cdevo.git.trees import Store
from cdevo.git.walks import Walk
from cdevo.git.work_tree import WorkTree
from cdevo.notations.files import Files
from cdevo.notations.imports.references import references_in
from cdevo.notations.imports.search import ImportSearch
from cdevo.notations.parse import notation_for
from cdevo.versions.pairs import Pair
from cdevo.versions.version import Version, same_but_for_line_ends


def with_imports(pair: Pair) -> Pair:
    """From two neighbouring trees that hold just this edit; failing that, each from the newest tree that holds it."""
    references = [references_in(it.content, notation_for(it.path, it.content)) for it in pair if it]
    if not any(it.names or it.addresses for it in references):
        return pair
    try:
        store = Store(Repository.here())
        work_tree = WorkTree(store.repository.folder)
        homes: list[Files | None] = [None, None]
        for trees in _neighbours(store, work_tree, pair.paths):
            if all(map(_holds, trees, pair)):
                homes = list(trees)
                break
            homes = [
                home or next((it for it in trees[::-1] if _holds(it, side)), None)
                for home, side in zip(homes, pair, strict=True)
            ]
    except GitError:
        return pair
    return Pair(*(side and _placed(side, home or work_tree) for side, home in zip(pair, homes, strict=True)))


def _neighbours(store: Store, work_tree: WorkTree, paths: list[str]) -> Iterator[tuple[Files, Files]]:
    yield store.index(), work_tree
    yield store.tree(store.repository.commit("HEAD")), store.index()
    for commit in Walk(store.repository, None).touching(paths):
        yield store.tree(next(iter(commit.parents), None)), store.tree(commit.id)


def _holds(files: Files, version: Version | None) -> bool:
    if version is None:
        return True
    target, _ = files.route(version.path)
    content = files.content(target) if target else None
    return content is not None and same_but_for_line_ends(content, version.content)


def _placed(version: Version, files: Files) -> Version:
    notation = notation_for(version.path, version.content)
    return version._replace(imports=ImportSearch(files).imports_of(version.path, version.content, notation))
