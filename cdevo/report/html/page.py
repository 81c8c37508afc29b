"""Assembles the report: one file that loads nothing."""

import base64
import hashlib
import os
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from itertools import islice
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from cdevo.diagram.model import Diagram
from cdevo.diff.result import Comparison, Witness
from cdevo.gate.folding import folded
from cdevo.gate.policy import Ruling
from cdevo.report import gate, phrases
from cdevo.report.html.cards import Budget, Card, Detail
from cdevo.report.html.class_drawing import draw_classes
from cdevo.report.html.object_drawing import draw
from cdevo.report.html.sources import Sources
from cdevo.report.marks import folded_note
from cdevo.report.object_diagram import witness_od
from cdevo.report.picture import focused, picture_of
from cdevo.resources import bundled
from cdevo.semantics.wording import counted
from cdevo.timeline.entry import Entry, Timeline
from cdevo.versions.archive import Archive
from cdevo.versions.outcome import reading_of
from cdevo.versions.pairs import Pair

_OD_LINES_PER_BOX = 20
_EMAIL = re.compile(r"(?<![\w.+-])[\w.+-]+@(?:[\w-]+\.)+[^\W\d_]{2,}")
_OUTER_PATH = re.compile(r"(?:^|(?<=\s))(?:/|\.\./|[A-Za-z]:\\)[^:]*[/\\](?=[^/\\:]+:\d)")


def timeline_page(timeline: Timeline, archive: Archive) -> str:
    from cdevo.report.html.chart import timeline_chart

    entries = [replace(entry, subject=_without_emails(entry.subject)) for entry in timeline.entries]
    return _history_page(timeline.title, [timeline], archive, timeline_chart(entries) if entries else "")


def repository_page(timelines: Sequence[Timeline], folder: str, archive: Archive) -> str:
    return _history_page(f"All diagrams{folder and f' in {folder}'}", timelines, archive, None)


def _history_page(title: str, timelines: Sequence[Timeline], archive: Archive, chart: str | None) -> str:
    """Without a chart, the page starts with an overview of the diagrams."""
    entries = [entry for timeline in timelines for entry in timeline.entries]
    concerned = [_concerned_classes(timeline, archive) for timeline in timelines]
    budget = Budget(len(entries), 5 * sum(len(names) for each in concerned for names in each.values()))

    def body_of(entry: Entry) -> Markup:
        pair = Pair(*(address and archive.version(address) for address in entry.addresses))
        sides = shlex.join(f"{it.commit[:7]}:{it.path}" for it in entry.addresses if it)
        card = Card(entry.comparison, Sources(pair, entry.comparison, entry.error_line), sides)
        return budget.fitted(card, _card_body)

    classes = sorted(
        {name for each in concerned for names in each.values() for name in names}, key=lambda it: (it.casefold(), it)
    )
    dates = {entry.commit: datetime.fromisoformat(entry.date).timestamp() for entry in reversed(entries)}
    return _render(
        "history.html.j2",
        title=title,
        timelines=timelines,
        entries=entries,
        label_counts=phrases.label_counts(entries),
        chart=chart,
        body_of=body_of,
        concerned=concerned,
        class_numbers={name: number for number, name in enumerate(classes)},
        columns={commit: column for column, commit in enumerate(sorted(dates, key=dates.__getitem__), 1)},
    )


def comparison_page(comparison: Comparison, pair: Pair) -> str:
    comparison = replace(comparison, old_path=_portable(comparison.old_path), new_path=_portable(comparison.new_path))
    return _render(
        "comparison.html.j2",
        title=f"{comparison.old_path} → {comparison.new_path}",
        comparison=comparison,
        body=Budget(1).fitted(Card(comparison, Sources(pair, comparison), "OLD NEW"), _card_body),
    )


def differences_page(arguments: str, rulings: Sequence[Ruling], pairs: Mapping[str, Pair]) -> str:
    findings = folded(rulings)
    budget = Budget(len(findings))

    def body_of(ruling: Ruling) -> Markup:
        outcome = ruling.outcome
        error_line = outcome.error.line if outcome.error and outcome.error.path == outcome.path else None
        card = Card(outcome.comparison, Sources(pairs[outcome.path], outcome.comparison, error_line), arguments)
        return budget.fitted(card, _card_body)

    label_counts = phrases.label_counts(ruling.outcome for ruling in rulings)
    return _render(
        "differences.html.j2",
        title=arguments or "The work tree",
        rulings=rulings,
        findings=findings,
        label_counts=label_counts,
        body_of=body_of,
    )


def _concerned_classes(timeline: Timeline, archive: Archive) -> dict[str, list[str]]:
    """For each commit. A class that was renamed later is listed under its later names too."""
    later_names: dict[str, list[str]] = {}
    found = {}
    for entry in timeline.entries:
        names = list(entry.comparison.excerpt.concerned) if entry.comparison else []
        address = entry.addresses[entry.status == "added"]
        if entry.status in ("added", "deleted") and address:
            reading = reading_of(archive.version(address))
            names = list(reading.types) if isinstance(reading, Diagram) else []
        found[entry.commit] = [*names, *(later for name in names for later in later_names.get(name, ()))]
        for it in entry.comparison.excerpt.classifiers if entry.comparison else ():
            if it.title != it.name:
                former = it.title.removesuffix(f" → {it.name}")
                later_names[former] = [it.name, *later_names.get(it.name, ())]
                found[entry.commit].append(former)
    return found


def _card_body(card: Card, detail: Detail) -> Markup:
    return Markup(_environment().get_template("card.html.j2").render(card=card, detail=detail))


def _render(template: str, **context: Any) -> str:
    style, script = (bundled(f"templates/{name}").read_text(encoding="utf-8") for name in ("report.css", "report.js"))
    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    page = _environment().get_template(template)
    return page.render(style=Markup(style), script=Markup(script), script_hash=Markup(script_hash), **context)


@lru_cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(bundled("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=_as_text,
    )
    environment.globals.update(phrases=phrases, gate=gate, counted=counted, od_lines=_od_lines, folded_note=folded_note)
    environment.globals.update(draw=draw, draw_classes=draw_classes, picture_of=picture_of, focused=focused)
    environment.filters.update(portable=lambda text: _OUTER_PATH.sub("", text))
    return environment


def _as_text(value: object) -> object:
    """Every plain string passes through here on its way to the page, before it is escaped."""
    return _without_emails(phrases.printable(value)) if type(value) is str else value


def _without_emails(text: str) -> str:
    return _EMAIL.sub("[e-mail address]", text) if "@" in text else text


def _portable(path: str) -> str:
    """A page is passed around, so it does not tell where a file lies on this machine."""
    return os.path.basename(path) if os.path.isabs(path) or path.startswith("..") else path


def _od_lines(witness: Witness, boxes: int) -> Iterator[str]:
    lines = witness_od(witness, "witness")
    yield from islice(lines, boxes * _OD_LINES_PER_BOX)
    if next(lines, None):
        yield "// … cut short; `cdevo diff --format od` writes all of it"
