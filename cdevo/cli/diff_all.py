"""`cdevo diff` for every diagram that differs."""

import os
import re
import sys

from cdevo.cli.hook import exit_code, rulings_dict
from cdevo.cli.html_file import HtmlFile
from cdevo.cli.output import show, show_json, write
from cdevo.cli.settings import settings_around
from cdevo.cli.sides import is_range
from cdevo.diff.additions import only_adds
from cdevo.gate.branches import fork_of
from cdevo.gate.policy import Policy
from cdevo.gate.review import Review
from cdevo.git.repository import Repository
from cdevo.git.work_tree import WorkTree
from cdevo.notations.files import Files
from cdevo.report.overview import difference_lines, none_found
from cdevo.report.terminal import Display
from cdevo.versions.archive import Archive
from cdevo.versions.outcome import Outcome, is_diagram
from cdevo.versions.pairs import Pair
from cdevo.versions.version import version_in


def diff_all(
    name: str, policy: Policy, imports: bool, output_format: str, display: Display, report: HtmlFile | None
) -> int:
    """`name` is a range, a folder of the work tree, or empty. Returns the exit code."""
    repository, folder = Repository.containing(name) if os.path.isdir(name) else (Repository.here(), "")
    archive = Archive(repository, imports=imports)
    policy = policy._replace(settings=settings_around(str(repository.folder))[0])
    review = Review(archive, policy)
    files: Files
    if is_range(name):
        start, dots, end = re.split(r"(\.\.\.?)", name, maxsplit=1)
        ends = start or "HEAD", end or "HEAD"
        old, new = fork_of(repository, *ends) if dots == "..." else map(repository.require_commit, ends)
        outcomes, files, title = review.between(old, new), archive.store.tree(new), name
    else:
        outcomes, files, title = review.of_work_tree(), WorkTree(repository.folder), "the work tree"
    inside = [it for it in outcomes if it.path.startswith(folder and f"{folder}/")]
    rulings = [policy.rule_on(outcome, frozenset()) for outcome in inside]
    if not rulings:
        show([_why_nothing(files, folder, title)], sys.stderr if output_format == "json" else sys.stdout)
    if output_format == "json":
        show_json(rulings_dict(rulings))
    elif rulings and output_format == "markdown":
        from cdevo.report.markdown import differences_markdown

        write(differences_markdown(rulings, display))
    else:
        show(difference_lines(rulings, display, lambda it: _only_adds(it, review.pairs[it.path])))
    if report:
        from cdevo.report.html.page import differences_page

        report.write(differences_page(name if is_range(name) else "", rulings, review.pairs))
        report.announce()
    return exit_code(rulings)


def _only_adds(outcome: Outcome, pair: Pair) -> bool:
    old, new = pair
    if not (outcome.comparison and old and new) or outcome.label != "incomparable":
        return False
    return only_adds(outcome.comparison, old.diagram(), new.diagram())


def _why_nothing(files: Files, folder: str, title: str) -> str:
    paths = files.tracked() if isinstance(files, WorkTree) else files.paths()
    if any(is_diagram(version_in(files, path)) for path in paths if path.startswith(folder and f"{folder}/")):
        return f"No diagram changed in {title}."
    return f"There is {none_found(f'in {folder or title}')}."
