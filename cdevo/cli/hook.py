import os
from typing import Annotated

import typer

from cdevo.cli import options as opt
from cdevo.cli.output import display_for, show, show_json, write
from cdevo.diff.options import Options
from cdevo.diff.result import JSON_FORMAT
from cdevo.errors import CdevoError
from cdevo.gate.policy import allowed_verdicts, passes
from cdevo.gate.review import Review
from cdevo.git.repository import Repository
from cdevo.notations.table import FIRST_SUFFIXES, SUFFIXES
from cdevo.report.gate import gate_lines


@opt.comparing()
def hook(
    flags: opt.Flags,
    allow: opt.Allow = None,
    exclude: Annotated[
        list[str] | None, typer.Option("--exclude", metavar="GLOB", help="Leave these files out. Repeatable.")
    ] = None,
    from_ref: Annotated[
        str | None,
        typer.Option("--from-ref", metavar="A", help="Check a branch, from its merge base with A."),
    ] = None,
    to_ref: Annotated[str | None, typer.Option("--to-ref", metavar="B", help="That branch. [default: HEAD]")] = None,
    all_notations: Annotated[
        bool, typer.Option("--all-notations", help="Gate PlantUML, Mermaid and Ecore too, not only MontiCore files.")
    ] = False,
    output_format: opt.Format = "text",
    all_changes: opt.AllChanges = False,
) -> None:
    """Block a commit that changes what a diagram means.

    The variable CDEVO_ALLOW adds verdicts, comma-separated, to those of --allow.
    """
    if output_format == "text":
        flags.setdefault("witnesses", 1)
    options, display = Options(**flags), display_for(all_changes)
    allowed = allowed_verdicts([*(allow or []), os.environ.get("CDEVO_ALLOW", "")])
    if from_ref is None and to_ref is None:
        from_ref, to_ref = (
            os.environ.get("PRE_COMMIT_FROM_REF") or None,
            os.environ.get("PRE_COMMIT_TO_REF") or None,
        )
    elif not from_ref:
        raise CdevoError("--from-ref needs a revision, and --to-ref needs --from-ref")
    review = Review(Repository.here(), exclude or [], options, SUFFIXES if all_notations else FIRST_SUFFIXES)
    outcomes = review.of_branch(from_ref, to_ref or "HEAD") if from_ref else review.of_index()
    passed = all(passes(outcome, allowed) for outcome in outcomes)
    command = "cdevo hook …" if from_ref else "git commit …"
    if output_format == "json":
        files = [outcome.to_dict() | {"blocked": not passes(outcome, allowed)} for outcome in outcomes]
        show_json({"format": JSON_FORMAT, "blocked": not passed, "files": files})
    elif output_format == "markdown":
        from cdevo.report.markdown import gate_markdown

        write(gate_markdown(outcomes, allowed, command, display))
    else:
        show(gate_lines(outcomes, allowed, command, display))
    if not passed:
        raise typer.Exit(2 if any(outcome.event == "unreadable" for outcome in outcomes) else 1)
