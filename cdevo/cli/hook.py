import os
import shlex
from typing import Annotated, Literal

import typer

from cdevo.cli import options as opt
from cdevo.cli.output import display_for, show, show_json, write
from cdevo.cli.settings import settings_that_judge
from cdevo.diff.result import JSON_FORMAT
from cdevo.errors import CdevoError
from cdevo.gate.branches import commit_by_commit, fork_of
from cdevo.gate.policy import Policy, Ruling
from cdevo.gate.review import Review
from cdevo.git.repository import Repository
from cdevo.report.advice import Advice, branch_advice, commit_advice
from cdevo.report.gate import gate_lines
from cdevo.report.terminal import Display
from cdevo.versions.allowing import allowed_verdicts
from cdevo.versions.archive import Archive


@opt.comparing()
def hook(
    flags: opt.Flags,
    allow: opt.Allow = None,
    exclude: opt.Exclude = None,
    from_ref: Annotated[
        str | None,
        typer.Option("--from-ref", metavar="A", help="Check a branch, from its merge base with A."),
    ] = None,
    to_ref: Annotated[str | None, typer.Option("--to-ref", metavar="B", help="That branch. [default: HEAD]")] = None,
    all_notations: Annotated[
        bool, typer.Option("--all-notations", help="Gate PlantUML, Mermaid and Ecore too, not only MontiCore files.")
    ] = False,
    output_format: Annotated[
        Literal["text", "json", "markdown", "github"],
        typer.Option("--format", help="github writes annotations, and Markdown to the step summary."),
    ] = "text",
    all_changes: opt.AllChanges = False,
    no_imports: opt.NoImports = False,
) -> None:
    """Block a commit that changes what a diagram means.

    The variable CDEVO_ALLOW adds verdicts, comma-separated, to those of --allow and of .cdevo.toml.
    """
    if output_format == "text":
        flags.setdefault("witnesses", 1)
    policy = Policy(
        flags=flags, allowed=allowed_verdicts(allow or []), excluded=exclude or [], all_notations=all_notations
    )
    declared = allowed_verdicts([os.environ.get("CDEVO_ALLOW", "")])
    if from_ref is None and to_ref is None:
        from_ref, to_ref = os.environ.get("PRE_COMMIT_FROM_REF"), os.environ.get("PRE_COMMIT_TO_REF")
    elif not from_ref:
        raise CdevoError("--from-ref needs a revision, and --to-ref needs --from-ref")
    archive = Archive(Repository.here(), imports=not no_imports)
    if from_ref:
        rulings = _rule_on_branch(archive, policy, declared, from_ref, to_ref or "HEAD")
        advice = branch_advice(rulings)
    else:
        rulings = _rule_on_index(archive, policy, declared)
        advice = commit_advice(rulings, _commit_arguments(archive), declared)
    _show(rulings, advice, output_format, display_for(all_changes))
    raise typer.Exit(exit_code(rulings))


def exit_code(rulings: list[Ruling]) -> int:
    return 2 if any(it.outcome.event == "unreadable" for it in rulings) else int(any(it.blocked for it in rulings))


def rulings_dict(rulings: list[Ruling]) -> dict[str, object]:
    files = [ruling.to_dict() for ruling in rulings]
    return {"format": JSON_FORMAT, "blocked": any(it.blocked for it in rulings), "files": files}


def _rule_on_index(archive: Archive, policy: Policy, declared: frozenset[str]) -> list[Ruling]:
    settings = settings_that_judge(archive.store, archive.repository.commit("HEAD"), archive.store.index())
    policy = policy._replace(settings=settings)
    return [policy.rule_on(outcome, declared) for outcome in Review(archive, policy).of_index()]


def _rule_on_branch(
    archive: Archive, policy: Policy, declared: frozenset[str], from_ref: str, to_ref: str
) -> list[Ruling]:
    base, end = fork_of(archive.repository, from_ref, to_ref)
    policy = policy._replace(settings=settings_that_judge(archive.store, base, archive.store.tree(end)))
    net = [policy.rule_on(outcome, declared) for outcome in Review(archive, policy).between(base, end)]
    return commit_by_commit(archive, policy._replace(allowed=policy.allowed | declared), net, base, end)


def _commit_arguments(archive: Archive) -> str:
    """`commit -a` and `commit FILE` stage into an index of their own, which is gone when the hook has failed."""
    index = os.path.basename(os.environ.get("GIT_INDEX_FILE", ""))
    if not index.startswith("next-index"):
        return " -a" * (index == "index.lock")
    differences = archive.store.differences(archive.repository.commit("HEAD"), None, renames=False)
    return " -- " + shlex.join(f":/{it.new_path or it.old_path}" for it in differences)


def _show(rulings: list[Ruling], advice: list[Advice], output_format: str, display: Display) -> None:
    if output_format == "json":
        show_json(rulings_dict(rulings))
    elif output_format == "text":
        show(gate_lines(rulings, advice, display))
    else:
        from cdevo.report.markdown import gate_markdown

        markdown = gate_markdown(rulings, advice, display)
        if output_format == "github":
            _tell_github(rulings, advice, markdown)
        else:
            write(markdown)


def _tell_github(rulings: list[Ruling], advice: list[Advice], markdown: str) -> None:
    from cdevo.report.github import annotations

    show([*annotations(rulings), *(f"{text} {command}".rstrip() for text, command in advice)])
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        try:
            with open(summary, "a", encoding="utf-8") as file:
                file.write(markdown)
        except OSError as error:
            raise CdevoError(f"cannot write the step summary: {error.strerror}") from None
