"""The files of a commit or of the index, as a checkout would give them, and how two such trees differ."""

import os
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from cdevo.git.filters import Filters
from cdevo.git.objects import Item, Objects
from cdevo.git.repository import Repository
from cdevo.notations.files import Files
from cdevo.notations.table import is_diagram_path


class Difference(NamedTuple):
    """One path that git finds changed, or one rename. A missing side has no path."""

    old_path: str | None
    new_path: str | None
    new_item: Item | None
    unmerged: bool = False


class Store:
    """What the trees of one repository share."""

    def __init__(self, repository: Repository, *, imports: bool = True) -> None:
        self.repository = repository
        self.follows_imports = imports
        self.tree = lru_cache(maxsize=8)(self._tree)
        self.index = lru_cache(self._index)
        self.objects = Objects(repository)
        self.filters = Filters(repository)
        self._diagrams: dict[str, dict[str, Item]] = {}

    def _tree(self, commit: str | None) -> "Tree":
        """None gives the empty tree."""
        return Tree(self, commit, {})

    def _index(self) -> "Tree":
        head = self.repository.commit("HEAD")
        staged: dict[str, Item | None] = {}
        differences = self.differences(head, None, renames=False)
        staged |= {it.old_path: None for it in differences if it.old_path}
        staged |= {it.new_path: it.new_item for it in differences if it.new_path}
        return Tree(self, head, staged)

    def differences(self, old: str | None, new: str | None, *, renames: bool = True) -> list[Difference]:
        """From a commit (None: nothing) to a commit (None: the index). Finds renames, but not copies.

        Git reads the index, because it knows about the temporary ones of `commit -a` and `commit FILE`.
        """
        start = old or self.repository.empty_tree()
        command = ("diff-tree", start, new) if new else ("diff-index", "--cached", "--ita-invisible-in-index", start)
        return self._differences(command, renames)

    def unstaged_too(self, old: str | None) -> list[Difference]:
        """From a commit to the tracked files of the work tree. It may name a file that was only touched."""
        found = self._differences(("diff-index", old or self.repository.empty_tree()), True)
        return [it._replace(unmerged=False) for it in found]

    def _differences(self, command: tuple[str, ...], renames: bool) -> list[Difference]:
        flags = (
            "-r",
            "-z",
            "--raw",
            "--no-abbrev",
            "--no-ext-diff",
            *(("-M", "-l0") if renames else ("--no-renames",)),
        )
        fields = iter(self.repository.text(command[0], *flags, *command[1:], "--").split("\0"))
        found = []
        for header in filter(None, fields):
            _, mode, _, oid, status = header.split()
            old_path = next(fields)
            new_path = next(fields) if status[0] == "R" else old_path
            item = Item(int(mode, 8), oid) if int(mode) else None
            found.append(
                Difference(
                    None if status == "A" else old_path, None if status == "D" else new_path, item, status == "U"
                )
            )
        return found

    def diagrams_under(self, tree: str) -> dict[str, Item]:
        found: dict[str, Item] = {}
        for name, item in self.objects.folder(tree).items():
            if item.is_folder:
                if item.oid not in self._diagrams:
                    self._diagrams[item.oid] = self.diagrams_under(item.oid)
                found |= {f"{name}/{path}": it for path, it in self._diagrams[item.oid].items()}
            elif is_diagram_path(name) and (item.is_file or item.is_link):
                found[name] = item
        return found


class Tree(Files):
    def __init__(self, store: Store, commit: str | None, staged: Mapping[str, Item | None]) -> None:
        self.root = store.repository.folder
        self.follows_imports = store.follows_imports
        self.commit = commit
        self._store = store
        self._staged = staged

    def item(self, path: str) -> Item | None:
        if path in self._staged:
            return self._staged[path]
        item = Item(0o040000, self.commit) if self.commit else None
        for name in path.split("/"):
            item = self._store.objects.folder(item.oid).get(name) if item and item.is_folder else None
        return item

    def paths(self) -> Iterable[str]:
        return self.diagrams()

    def diagrams(self) -> dict[str, Item]:
        committed = self._store.diagrams_under(self.commit) if self.commit else {}
        merged = {**committed, **{path: it for path, it in self._staged.items() if is_diagram_path(path)}}
        return {path: item for path, item in merged.items() if item and (item.is_file or item.is_link)}

    def content(self, path: str) -> bytes | None:
        item = self.item(path)
        if not item or not item.is_file:
            return None
        filters = self._store.filters
        smudged = filters.smudged(path, item.oid, self._attributes(path)) if filters.configured else None
        return self._store.objects.blob(item.oid) if smudged is None else smudged

    def link_text(self, path: str) -> str | None:
        item = self.item(path)
        return os.fsdecode(self._store.objects.blob(item.oid)) if item and item.is_link else None

    def _attributes(self, path: str) -> tuple[tuple[str, str], ...]:
        folders = path.split("/")[:-1]
        names = ("/".join([*folders[:depth], ".gitattributes"]) for depth in range(len(folders) + 1))
        return tuple((name, item.oid) for name in names if (item := self.item(name)) and item.is_file)
