"""Assembles the report: one file that loads nothing."""

import base64
import hashlib
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from cdevo.diagram.source import decode
from cdevo.diff.options import Options
from cdevo.diff.result import Comparison, Witness
from cdevo.report import phrases
from cdevo.report.html.drawing import draw
from cdevo.report.object_diagram import witness_od
from cdevo.report.picture import MAX_BOXES, picture_of
from cdevo.report.source_diff import Row, diff_rows, split_lines
from cdevo.resources import bundled
from cdevo.semantics.wording import counted
from cdevo.timeline.entry import Entry, Timeline
from cdevo.versions.archive import Archive

_MAX_OD_LINES = 600
_OD_LINES_PER_BOX = 6
# A box with its links and its text takes about 700 bytes, which keeps a page under 10 MB.
_BOXES_PER_PAGE = 7_500
_MAX_DIFF_ROWS = 2_000
_EMAIL = re.compile(r"(?<![\w.+-])[\w.+-]+@(?:[\w-]+\.)+[^\W\d_]{2,}")


class SourceView(NamedTuple):
    rows: list[tuple[Row, bool]]
    """Each row, and whether a reason cites it."""
    cut: bool
    binary: bool = False


def timeline_page(timeline: Timeline, archive: Archive) -> str:
    from cdevo.report.html.chart import timeline_chart

    entries = [replace(entry, subject=_without_emails(entry.subject)) for entry in timeline.entries]

    def source_of(entry: Entry) -> SourceView:
        old, new = (archive.version(address).content if address else b"" for address in entry.addresses)
        return _source_view(old, new, entry.comparison, entry.error_line)

    return _render(
        "history.html.j2",
        _boxes_per_drawing(entries),
        title=timeline.path,
        revisions=timeline.revisions,
        settings=phrases.settings(timeline.options),
        entries=entries,
        label_counts=phrases.label_counts(entries),
        chart=timeline_chart(entries) if entries else "",
        source_of=source_of,
    )


def comparison_page(comparison: Comparison, options: Options, old: bytes, new: bytes) -> str:
    comparison = replace(comparison, old_path=_portable(comparison.old_path), new_path=_portable(comparison.new_path))
    return _render(
        "comparison.html.j2",
        MAX_BOXES,
        title=f"{comparison.old_path} → {comparison.new_path}",
        settings=phrases.settings(options),
        comparison=comparison,
        source=_source_view(old, new, comparison, None),
    )


def _boxes_per_drawing(entries: Sequence[Entry]) -> int:
    """On a very long history the drawings keep only their first objects, which are those that matter."""
    comparisons = [entry.comparison for entry in entries if entry.comparison]
    sizes = [len(witness.objects) for it in comparisons for witness in (*it.removed.witnesses, *it.added.witnesses)]
    fitting = (limit for limit in range(MAX_BOXES, 1, -1) if sum(min(size, limit) for size in sizes) <= _BOXES_PER_PAGE)
    return next(fitting, 1)


def _render(template: str, max_boxes: int, **context: Any) -> str:
    folder = bundled("templates")
    environment = Environment(
        loader=FileSystemLoader(folder),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_as_text,
    )
    environment.globals.update(phrases=phrases, counted=counted, draw=draw, picture_of=picture_of, od_lines=_od_lines)
    environment.globals.update(max_boxes=max_boxes)
    style, script = ((folder / name).read_text(encoding="utf-8") for name in ("report.css", "report.js"))
    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return environment.get_template(template).render(
        style=Markup(style), script=Markup(script), script_hash=Markup(script_hash), **context
    )


def _as_text(value: object) -> object:
    """Every plain string passes through here on its way to the page, before it is escaped."""
    return _without_emails(phrases.printable(value)) if type(value) is str else value


def _without_emails(text: str) -> str:
    return _EMAIL.sub("[e-mail address]", text) if "@" in text else text


def _portable(path: str) -> str:
    """A page is passed around, so it does not tell where a file lies on this machine."""
    return os.path.basename(path) if os.path.isabs(path) or path.startswith("..") else path


def _od_lines(witness: Witness, max_boxes: int) -> Iterator[str]:
    lines = witness_od(witness, "witness")
    yield from islice(lines, _MAX_OD_LINES if max_boxes == MAX_BOXES else 3 + max_boxes * _OD_LINES_PER_BOX)
    if next(lines, None):
        yield "// … cut short; `cdevo diff --format od` writes all of it"


def _source_view(old: bytes, new: bytes, comparison: Comparison | None, error_line: int | None) -> SourceView:
    old_text, new_text = decode(old), decode(new)
    if new_text is None:
        return SourceView([], False, binary=True)
    cited: dict[str, set[int]] = {"old": set(), "new": {error_line} if error_line else set()}
    for direction in (comparison.removed, comparison.added) if comparison else ():
        for reason in (
            *direction.impossible,
            *(it for witness in direction.witnesses for it in witness.reasons),
        ):
            cited[reason.version].update([reason.line] if reason.line else [])
    old_lines, new_lines = ([line.rstrip("\r\n") for line in split_lines(it)] for it in (old_text or "", new_text))
    rows = list(islice(diff_rows(old_lines, new_lines, cited["old"], cited["new"]), _MAX_DIFF_ROWS + 1))
    marked = [(row, row.old_number in cited["old"] or row.new_number in cited["new"]) for row in rows[:_MAX_DIFF_ROWS]]
    return SourceView(marked, len(rows) > _MAX_DIFF_ROWS)
