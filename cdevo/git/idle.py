"""The hook's first question, asked on every commit. It imports almost nothing, not even GitPython."""

import os

from cdevo.notations.table import FIRST_SUFFIXES, SUFFIXES, is_diagram_path, notation_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_STAGED = ("diff-index", "--cached", "--raw", "--no-abbrev", "--no-renames", "-z", "HEAD", "--")
_MERGE_HEAD = ("rev-parse", "--quiet", "--verify", "MERGE_HEAD")
_LINK = "120000"
_MAX_GLANCES = 40


def surely_no_diagram_staged(*, all_notations: bool) -> bool:
    """False on any doubt, which leaves the matter to the full gate."""
    # A merge can lose a diagram's change without staging it.
    if not hasattr(os, "posix_spawnp") or any(name.startswith("GITHEAD_") for name in os.environ):
        return False
    suffixes = SUFFIXES if all_notations else FIRST_SUFFIXES
    listing = ("ls-files", "--stage", "--full-name", "-z", "--", *(f":(top,icase)*{suffix}" for suffix in suffixes))
    try:
        staged, tracked, merge_head = _outputs([_STAGED, listing, _MERGE_HEAD])
        if staged is None or tracked is None or merge_head is not None:
            return False
        fields = os.fsdecode(staged).split("\0")
        changes = {path: header[1:].split() for header, path in zip(fields[::2], fields[1::2], strict=False)}
        links = [it.partition("\t")[2] for it in os.fsdecode(tracked).split("\0") if it.startswith(_LINK)]
        return not _may_reach_a_link(changes, links) and not _may_hold_a_diagram(changes, suffixes)
    except OSError:
        return False


def _may_reach_a_link(changes: dict[str, list[str]], links: list[str]) -> bool:
    """A link can lead to a file of any name. Git runs a hook at the top of the work tree."""
    if not links:
        return False
    if any(_LINK in header[:2] for header in changes.values()) or not all(map(os.path.islink, links)):
        return True
    targets = {os.path.relpath(os.path.realpath(link)): link for link in links}
    return any(notation_of(path) is not notation_of(targets[path]) for path in targets.keys() & changes.keys())


def _may_hold_a_diagram(changes: dict[str, list[str]], suffixes: tuple[str, ...]) -> bool:
    glances: list[tuple[Callable[[str], bool], str]] = []
    for path, (_, _, *blobs, _) in changes.items():
        notation = notation_of(path)
        if notation and is_diagram_path(path, suffixes):
            if not notation.may_hold_diagram or len(glances) > _MAX_GLANCES:
                return True
            glances += [(notation.may_hold_diagram, blob) for blob in blobs if blob.strip("0")]
    contents = _outputs([("cat-file", "blob", blob) for _, blob in glances])
    for (may_hold_diagram, _), content in zip(glances, contents, strict=True):
        # What is not plain text may be UTF-16, or stored through a filter.
        is_plain = content is not None and b"\0" not in content and not content.startswith(b"version https://git-lfs")
        if not is_plain or may_hold_diagram((content or b"").decode(errors="replace").replace("\r", "\n")):
            return True
    return False


def _outputs(commands: list[tuple[str, ...]]) -> list[bytes | None]:
    """Runs them side by side. None stands for a command that failed."""
    environment = {name: value for name, value in os.environ.items() if not name.endswith("_PATHSPECS")}
    running = []
    for arguments in commands:
        reader, writer = os.pipe()
        redirections = [(os.POSIX_SPAWN_DUP2, writer, 1), (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)]
        try:
            running.append(
                (os.posix_spawnp("git", ["git", *arguments], environment, file_actions=redirections), reader)
            )
        finally:
            os.close(writer)
    outputs = []
    for child, reader in running:
        with open(reader, "rb") as output:
            text = output.read()
        outputs.append(None if os.waitpid(child, 0)[1] else text)
    return outputs
