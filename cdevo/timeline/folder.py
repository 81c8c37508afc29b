"""The timelines of all the diagrams in a folder."""

from collections.abc import Callable
from contextlib import suppress

from cdevo.diff.options import Options
from cdevo.errors import ForeignFileError
from cdevo.git.commits import ends_of
from cdevo.timeline.about import UnknownTopic
from cdevo.timeline.entry import Timeline
from cdevo.timeline.history import Historian, Selection, Work
from cdevo.versions.archive import Archive
from cdevo.versions.outcome import is_diagram
from cdevo.versions.version import version_in


def timelines_under(
    archive: Archive,
    folder: str,
    selection: Selection,
    work: Work,
    is_wanted: Callable[[str], bool],
    options_for: Callable[[str], Options],
) -> list[Timeline]:
    """Of the diagrams that the newest of the revisions has. With `about`, of those that have that class or field."""
    ends = ends_of(archive.repository, selection.revisions)
    if not ends:
        raise archive.repository.unknown_revision(selection.revisions)
    tree = archive.store.tree(ends[0])
    paths = [path for path in sorted(tree.paths()) if path.startswith(folder and f"{folder}/") and is_wanted(path)]
    paths = [path for path in paths if is_diagram(version_in(tree, path))]
    if len(paths) > 1:
        archive.share_walk(selection.revisions, selection.first_parent)
    timelines = []
    for path in paths:
        with suppress(UnknownTopic, ForeignFileError):
            timelines.append(Historian(archive, path, options_for(path), work).timeline(selection))
    if paths and selection.about and not timelines:
        raise UnknownTopic(f"no diagram has ever had a class or field {selection.about}")
    return timelines
