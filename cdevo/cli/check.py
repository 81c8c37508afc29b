import os
import sys
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from cdevo.check.findings import Findings, check_file
from cdevo.cli import options as opt
from cdevo.cli.output import show, show_error, show_json
from cdevo.cli.settings import settings_around
from cdevo.cli.sides import read_from_disk
from cdevo.diff.options import Options
from cdevo.diff.result import JSON_FORMAT
from cdevo.errors import CdevoError, DiagramError, ForeignFileError, NoDiagramError
from cdevo.gate.globs import matches
from cdevo.gate.policy import Policy
from cdevo.git.repository import Repository
from cdevo.git.work_tree import WorkTree, top_above
from cdevo.notations.files import Disk
from cdevo.report.check import check_headline, check_lines
from cdevo.report.overview import none_found
from cdevo.report.terminal import Line


@opt.comparing("abstract", "timeout", "world")
def check(
    flags: opt.Flags,
    files: Annotated[
        list[str] | None, typer.Argument(metavar="[PATH]...", help="Class diagrams, or folders. [default: all]")
    ] = None,
    instance: Annotated[
        str | None,
        typer.Option("--instance", metavar="FILE.od", help="Ask instead whether this object diagram is allowed."),
    ] = None,
    skip_foreign: Annotated[
        bool, typer.Option("--skip-foreign", help="Pass over other tools' files, with a note.")
    ] = False,
    output_format: Annotated[Literal["text", "json"], typer.Option("--format", help="The output format.")] = "text",
    no_imports: opt.NoImports = False,
    exclude: opt.Exclude = None,
) -> None:
    """Report errors, warnings and classes that can have no object."""
    if flags.get("world", "sealed") != "sealed" and not instance:
        raise CdevoError("--world applies to --instance; impossible classes are found in the sealed world")
    named = {path: skip_foreign for path in files or [] if not os.path.isdir(path)}
    folders = [path for path in files or [] if path not in named] if files else [""]
    found = {path: True for folder in folders for path in _diagrams_in(folder, exclude or [])}
    results: list[dict[str, Any]] = []
    overview: list[Line] = []
    details: list[Findings | DiagramError] = []
    for path, may_be_foreign in (found | named).items():
        settings, inner_path = settings_around(path)
        options = Policy(settings._replace(top={"world": "sealed", **settings.top}), flags).options_for(inner_path)
        result = _checked(path, instance, options, not no_imports)
        if may_be_foreign and isinstance(result, ForeignFileError):
            show([] if isinstance(result, NoDiagramError) else [f"{path}: skipped: {result.message}"], sys.stderr)
            continue
        results.append(_as_dict(path, result))
        overview.append(check_headline(path, result))
        details.append(result)
    if folders and not details:
        place = f"in {', '.join(folders) or 'this repository or folder'}"
        show([f"There is {none_found(place)}."], sys.stdout if output_format == "text" else sys.stderr)
    show(overview if folders and output_format == "text" else [])
    for result in details:
        if isinstance(result, DiagramError):
            show_error(result)
            continue
        show((f"warning: {warning.located(result.version.path)}" for warning in result.warnings), sys.stderr)
        if output_format == "text" and not (folders and result.passed):
            show(["", *check_lines(result)] if folders else check_lines(result))
    if output_format == "json":
        show_json({"format": JSON_FORMAT, "files": results})
    raise typer.Exit(max((2 if isinstance(it, DiagramError) else int(not it.passed) for it in details), default=0))


def _diagrams_in(folder: str, excluded: list[str]) -> list[str]:
    """Those that git tracks; outside a repository, all."""
    if not top_above(Path(folder).resolve()) and (folder or "GIT_DIR" not in os.environ):
        return [os.path.join(folder, path) for path in Disk(Path(folder)).paths() if not matches(path, excluded)]
    repository, inner = Repository.containing(folder) if folder else (Repository.here(), "")
    policy = Policy(settings_around(str(repository.folder))[0], excluded=excluded)
    paths = [it for it in WorkTree(repository.folder).tracked() if it.startswith(inner and f"{inner}/")]
    return [os.path.relpath(repository.folder / path) for path in paths if policy.covers(path)]


def _checked(path: str, instance: str | None, options: Options, imports: bool) -> Findings | DiagramError:
    try:
        return check_file(read_from_disk(path, imports), instance, options)
    except DiagramError as error:
        return error


def _as_dict(path: str, result: Findings | DiagramError) -> dict[str, Any]:
    if isinstance(result, DiagramError):
        return {"path": path, "error": str(result), "warnings": [], "classes": None, "instances": []}
    return result.to_dict()
