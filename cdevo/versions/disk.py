"""Reads a diagram from the disk, with the files that it reaches."""

import os
from pathlib import Path

from cdevo.diagram.model import Diagram
from cdevo.git.work_tree import WorkTree, top_above
from cdevo.notations.files import Disk, read_file
from cdevo.notations.imports.references import references_in
from cdevo.notations.imports.search import ImportSearch, folder_less_package
from cdevo.notations.parse import notation_for
from cdevo.versions.version import Version


def load(path: str | os.PathLike[str], *, imports: bool = True) -> Diagram:
    """Read the diagram in a file, with the files that it imports unless `imports` is false. Raises DiagramError."""
    return version_on_disk(os.fspath(path), imports=imports).diagram()


def version_on_disk(name: str, *, imports: bool) -> Version:
    version = Version(name, read_file(name))
    return with_imports_from_disk(version, name) if imports and os.path.isfile(name) else version


def with_imports_from_disk(version: Version, place: str) -> Version:
    """As if it were the file at `place`. No reference leaves its repository, or without one the model's root."""
    notation = notation_for(version.path, version.content)
    references = references_in(version.content, notation)
    if not references.names and not references.addresses:
        return version
    file = Path(os.path.realpath(place))
    top = top_above(file.parent)
    files = WorkTree(top) if top else Disk(Path(folder_less_package(file.parent.as_posix(), references.package) or "/"))

    def name_of(path: str) -> str:
        return str(files.root / path) if os.path.isabs(place) else os.path.relpath(files.root / path)

    path = file.relative_to(files.root).as_posix()
    return version._replace(imports=ImportSearch(files).imports_of(path, version.content, notation, name_of))
