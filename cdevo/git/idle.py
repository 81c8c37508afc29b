"""The hook's first question, asked on every commit. It imports almost nothing, not even GitPython."""

import os

from cdevo.notations.table import FIRST_SUFFIXES, INCLUDING_SUFFIXES, SUFFIXES, is_diagram_path, notation_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

SETTINGS_FILE = ".cdevo.toml"

_STAGED = ("diff-index", "--cached", "--raw", "--no-abbrev", "--no-renames", "-z", "HEAD", "--")
_MERGE_HEAD = ("rev-parse", "--quiet", "--verify", "MERGE_HEAD")
_LINK = "120000"
_MAX_GLANCES = 40


def surely_no_diagram_staged(*, all_notations: bool) -> bool:
    """False on any doubt, which leaves the matter to the full gate."""
    # A merge can lose a diagram's change without staging it.
    if not hasattr(os, "posix_spawnp") or any(name.startswith("GITHEAD_") for name in os.environ):
        return False
    listing = ("ls-files", "--stage", "--full-name", "-z", "--", f":(top){SETTINGS_FILE}", *_pathspecs(SUFFIXES))
    try:
        staged, tracked, merge_head = _outputs([_STAGED, listing, _MERGE_HEAD])
        if staged is None or tracked is None or merge_head is not None:
            return False
        all_notations = all_notations or (f"\t{SETTINGS_FILE}\0".encode() in tracked and _may_set_all_notations())
        suffixes = SUFFIXES if all_notations else FIRST_SUFFIXES
        fields = os.fsdecode(staged).split("\0")
        changes = {path: header[1:].split() for header, path in zip(fields[::2], fields[1::2], strict=False)}
        entries = [it for it in os.fsdecode(tracked).split("\0") if is_diagram_path(it, suffixes)]
        links = [it.partition("\t")[2] for it in entries if it.startswith(_LINK)]
        moves_a_link = any(_LINK in header[:2] for header in changes.values())
        if SETTINGS_FILE in changes or (entries and moves_a_link) or _may_reach_a_link(changes, links):
            return False
        may_include = any(is_diagram_path(it, INCLUDING_SUFFIXES) for it in entries)
        return not _may_hold_a_diagram(changes, suffixes) and not (may_include and _may_be_included(changes))
    except OSError:
        return False


def _pathspecs(suffixes: tuple[str, ...]) -> list[str]:
    return [f":(top,icase)*{suffix}" for suffix in suffixes]


def _may_set_all_notations() -> bool:
    """A text without `=` may be the target of a link, and one with a backslash may spell the key with escapes."""
    [settings] = _outputs([("cat-file", "blob", f"HEAD:{SETTINGS_FILE}")])
    if not settings:
        return False
    return b"=" not in settings or any(it in settings for it in (b"all_notations", b"\0", b"\\"))


def _may_be_included(changes: dict[str, list[str]]) -> bool:
    """A file of any name can be included, and can include others."""
    flags = ("--cached", "-h", "-i", "-a", "--no-color", "--no-line-number", "--no-column", "-E")
    [found] = _outputs([("grep", *flags, "-e", "![[:blank:]]*include", "--", *_pathspecs(INCLUDING_SUFFIXES))])
    names = {path.rpartition("/")[2] for path in changes}
    for line in os.fsdecode(found or b"").replace("\r", "\n").split("\n"):
        directive, _, address = line.strip("> \t!").replace("\t", " ").partition(" ")
        address = address.partition("!")[0].strip(" \"'").replace("\\", "/")
        is_local = directive.lower().startswith("include") and "://" not in address and not address.startswith("<")
        if is_local and (address.rpartition("/")[2] in names or not is_diagram_path(address)):
            return True
    return False


def _may_reach_a_link(changes: dict[str, list[str]], links: list[str]) -> bool:
    """A link can lead to a file of any name. Git runs a hook at the top of the work tree."""
    if not links:
        return False
    if not all(map(os.path.islink, links)):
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
