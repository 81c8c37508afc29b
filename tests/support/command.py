"""Runs cdevo's command line: in this process where that makes no difference, as starting Python takes far longer."""

import io
import os
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from cdevo.cli.main import exit_code_of

CDEVO = str(Path(sys.executable).with_name("cdevo"))


def run(*command, cwd=None, env=None, stdin=None, timeout=300):
    return subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=os.environ | (env or {}),
        input=stdin or "",
        capture_output=True,
        text=True,
        timeout=timeout,
    )


def cdevo(*arguments, cwd=None, env=None, stdin=None):
    read_at_start_up = any(name.startswith("PYTHON") or name in ("BROWSER", "TZ") for name in env or ())
    if read_at_start_up:
        result = run(CDEVO, *arguments, cwd=cwd, env=env, stdin=stdin)
    else:
        result = _in_process(list(map(str, arguments)), cwd or Path.cwd(), env or {}, stdin or "")
    assert "Traceback" not in result.stderr, result.stderr
    return result


def _in_process(arguments, cwd, env, stdin):
    output, errors = io.StringIO(), io.StringIO()
    with pytest.MonkeyPatch.context() as patch, chdir(cwd), redirect_stdout(output), redirect_stderr(errors):
        for name, value in env.items():
            patch.setenv(name, value)
        patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        code = exit_code_of(arguments)
    return subprocess.CompletedProcess(arguments, code, output.getvalue(), errors.getvalue())
