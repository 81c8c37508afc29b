"""Git's own diff of two files, for those that a diff driver is given and has nothing to say about."""

import os
from pathlib import Path

from cdevo.git.repository import Repository


def own_diff(arguments: list[str], *, colour: bool) -> bytes:
    """`arguments` are the seven or nine that git gives a driver."""
    name, old_file, old_blob, old_mode, new_file, new_blob, new_mode, *renamed = arguments
    new_name = renamed[0] if renamed else name
    repository = Repository(Path.cwd())
    header = [f"diff --git a/{name} b/{new_name}"]
    if "." in (old_mode, new_mode):
        header.append(f"new file mode {new_mode}" if old_mode == "." else f"deleted file mode {old_mode}")
    elif old_mode != new_mode:
        header += [f"old mode {old_mode}", f"new mode {new_mode}"]
    if renamed[1:]:
        header += renamed[1].splitlines()
    elif old_blob != new_blob:
        if not new_blob.strip("0"):
            new_blob = repository.attempt("hash-object", f"--path={new_name}", "--", new_file) or new_blob
        old_id, new_id = (blob.replace(".", "0" * 7)[:7] for blob in (old_blob, new_blob))
        header.append(f"index {old_id}..{new_id}" + (f" {old_mode}" if old_mode == new_mode else ""))
    flags = ("--no-index", "--no-ext-diff", "--no-textconv", "--color=always" if colour else "--color=never")
    process = repository.start("--no-pager", "diff", *flags, "--", old_file, new_file)
    lines = process.proc.communicate()[0].splitlines(keepends=True)
    # Git's header names the temporary files.
    first_hunk = next((at for at, line in enumerate(lines) if b"@@ " in line[:12]), len(lines))
    labels = ["/dev/null" if old_mode == "." else f"a/{name}", "/dev/null" if new_mode == "." else f"b/{new_name}"]
    if first_hunk < len(lines):
        header += [f"--- {labels[0]}", f"+++ {labels[1]}"]
    elif any(line.startswith(b"Binary files") for line in lines):
        header.append(f"Binary files {labels[0]} and {labels[1]} differ")
    start, end = ("\x1b[1m", "\x1b[m") if colour else ("", "")
    return os.fsencode("".join(f"{start}{line}{end}\n" for line in header)) + b"".join(lines[first_hunk:])
