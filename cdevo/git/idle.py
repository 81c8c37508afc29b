"""The hook's first question, asked on every commit. It imports almost nothing, not even GitPython."""

import os


def surely_no_diagram_staged() -> bool:
    """False on any doubt, which leaves the matter to the full gate."""
    if not hasattr(os, "posix_spawnp"):
        return False
    command = ["git", "diff-index", "--cached", "--name-only", "--no-renames", "-z", "HEAD", "--"]
    reader, writer = os.pipe()
    redirections = [(os.POSIX_SPAWN_DUP2, writer, 1), (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)]
    with open(reader, "rb") as output:
        try:
            child = os.posix_spawnp("git", command, os.environ, file_actions=redirections)
        except OSError:
            return False
        finally:
            os.close(writer)
        names = output.read()
    return os.waitpid(child, 0)[1] == 0 and b".cd\0" not in names.lower()
