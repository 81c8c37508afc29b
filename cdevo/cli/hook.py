import os
from typing import Annotated

import typer

from cdevo.cli import options as opt
from cdevo.cli.output import show, show_json, write
from cdevo.diff.options import DEFAULT_TIMEOUT, DEFAULT_WITNESSES, Options
from cdevo.diff.result import JSON_FORMAT
from cdevo.errors import CdevoError
from cdevo.gate.policy import allowed_verdicts
from cdevo.gate.review import review
from cdevo.git.pending import branch_changes, staged_changes
from cdevo.git.repository import Repository
from cdevo.report.gate import gate_lines


def hook(
    allow: opt.Allow = None,
    exclude: Annotated[
        list[str] | None, typer.Option("--exclude", metavar="GLOB", help="Leave these files out. Repeatable.")
    ] = None,
    from_ref: Annotated[
        str | None,
        typer.Option("--from-ref", metavar="A", help="Check a branch, from its merge base with A."),
    ] = None,
    to_ref: Annotated[str | None, typer.Option("--to-ref", metavar="B", help="That branch. [default: HEAD]")] = None,
    output_format: opt.Format = "text",
    scope: opt.Scope = None,
    witnesses: Annotated[
        int | None, typer.Option("--witnesses", metavar="N", help="At most N witnesses per direction.")
    ] = None,
    filter_name: opt.Filter = "reason",
    abstract: opt.Abstract = None,
    timeout: opt.Timeout = DEFAULT_TIMEOUT,
    world: opt.World = "closed",
) -> None:
    """Block a commit that changes what a diagram means.

    The variable CDEVO_ALLOW adds verdicts, comma-separated, to those of --allow.
    """
    if witnesses is None:
        witnesses = 1 if output_format == "text" else DEFAULT_WITNESSES
    options = opt.checked(Options(scope, witnesses, filter_name, abstract, timeout, world))
    allowed = allowed_verdicts([*(allow or []), os.environ.get("CDEVO_ALLOW", "")])
    if from_ref is None and to_ref is None:
        from_ref, to_ref = (
            os.environ.get("PRE_COMMIT_FROM_REF") or None,
            os.environ.get("PRE_COMMIT_TO_REF") or None,
        )
    elif not from_ref:
        raise CdevoError("--from-ref needs a revision, and --to-ref needs --from-ref")
    repository = Repository.here()
    changes = branch_changes(repository, from_ref, to_ref or "HEAD") if from_ref else staged_changes(repository)
    judgements = review(repository, changes, exclude or [], options)
    passed = all(judgement.passes(allowed) for judgement in judgements)
    command = "cdevo hook …" if from_ref else "git commit …"
    if output_format == "json":
        files = [judgement.to_dict() | {"blocked": not judgement.passes(allowed)} for judgement in judgements]
        show_json({"format": JSON_FORMAT, "blocked": not passed, "files": files})
    elif output_format == "markdown":
        from cdevo.report.markdown import gate_markdown

        write(gate_markdown(judgements, allowed, command))
    else:
        show(gate_lines(judgements, allowed, command))
    if not passed:
        raise typer.Exit(2 if any(judgement.status == "unreadable" for judgement in judgements) else 1)
