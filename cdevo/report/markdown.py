"""Markdown that is fit to post on a pull request, with drawings in Mermaid."""

import re
from collections.abc import Callable, Iterable, Sequence

from cdevo.diff.result import Comparison
from cdevo.gate.folding import folded
from cdevo.gate.policy import Ruling
from cdevo.report import phrases
from cdevo.report.advice import Advice
from cdevo.report.fitting import MAX_BYTES, Part, fitted, fixed, size_of
from cdevo.report.gate import importers_note, remark_on, title
from cdevo.report.marks import folded_note
from cdevo.report.mermaid import class_diagram, object_diagram
from cdevo.report.terminal import Display
from cdevo.semantics.wording import counted
from cdevo.timeline.entry import Entry, Timeline
from cdevo.versions.outcome import Outcome

_SHOWN_CHANGES = 40
_SHOWN_ITEMS = 10
_MAX_TEXT = 500
_DRAWN_CLASSES = 30
# Mermaid draws nothing at all past 50,000 characters.
_MAX_DRAWING = 40_000


def comparison_markdown(comparison: Comparison, name: str, display: Display) -> str:
    return _ended(_comparison(comparison, f"### {_escape(name)}: {comparison.verdict}", MAX_BYTES, display))


def timeline_markdown(timeline: Timeline, display: Display) -> str:
    head = _blocks(
        f"## {_escape(timeline.title)}", f"{phrases.summary(timeline.entries)} ({phrases.settings(timeline.options)})"
    )
    head += "| commit | date | verdict | subject | why |\n| --- | --- | --- | --- | --- |\n"
    rows = [fixed(f"{_row(entry)}\n") for entry in timeline.entries]
    table = head + fitted(rows, _left_out("older commit"), MAX_BYTES - 1_000 - size_of(head)) + "\n"
    details = []
    for entry in timeline.entries:
        if entry.comparison and (
            entry.label != "equivalent" or entry.comparison.not_compared or entry.comparison.changes
        ):
            summary = f"<details><summary><code>{entry.commit[:7]}</code> {entry.label}</summary>"
            details.append(
                Part("", _comparison(entry.comparison, summary, MAX_BYTES // 2, display) + _blocks("</details>"))
            )
    return _ended(table + fitted(details, _left_out("commit"), MAX_BYTES - size_of(table)))


def histories_markdown(timelines: Sequence[Timeline], display: Display) -> str:
    head = _blocks(f"## {counted(len(timelines), 'diagram')}") + "| diagram | history |\n| --- | --- |\n"
    rows = [fixed(f"| {_escape(it.path)} | {phrases.summary(it.entries)} |\n") for it in timelines]
    table = head + fitted(rows, _left_out("diagram"), MAX_BYTES // 2) + "\n"
    parts = [Part("", timeline_markdown(it, display) + "\n") for it in timelines]
    return _ended(table + fitted(parts, _left_out("diagram"), MAX_BYTES - size_of(table)))


def gate_markdown(rulings: Sequence[Ruling], advice: Sequence[Advice], display: Display) -> str:
    is_blocked = any(it.blocked for it in rulings)
    head = _blocks(f"## cdevo: {'blocked' if is_blocked else 'passed'}", *([] if rulings else ["No diagram changed."]))
    tail = _blocks(*(text + (command and f" `{command}`") for text, command in advice))
    findings = sorted(folded(rulings), key=lambda it: not it.ruling.blocked)
    parts = [
        _outcome(it.ruling.outcome, " (blocks)" * it.ruling.blocked, display, importers_note(it)) for it in findings
    ]
    return _ended(head + fitted(parts, _left_out("file"), MAX_BYTES - size_of(head + tail)) + tail)


def differences_markdown(rulings: Sequence[Ruling], display: Display) -> str:
    rows = [fixed(f"- {_escape(title(it.outcome))}: **{it.outcome.label}**\n") for it in rulings]
    head = fitted(rows, _left_out("file"), MAX_BYTES // 4) + "\n"
    parts = [_outcome(it.ruling.outcome, "", display, importers_note(it)) for it in folded(rulings)]
    return _ended(head + fitted(parts, _left_out("file"), MAX_BYTES - size_of(head)))


def file_markdown(outcome: Outcome, diff_lines: list[str], display: Display) -> str:
    head = _outcome(outcome, "", display).full
    lines = [_shortened(phrases.printable(line)) + "\n" for line in diff_lines]
    fence = max(["``", *re.findall("`+", "".join(lines))], key=len) + "`"
    room = MAX_BYTES - size_of(head + 2 * fence) - 10
    diff = fitted(list(map(fixed, lines)), _left_out("line"), room).removesuffix("\n")
    return f"{head}{fence}diff\n{diff}\n{fence}\n"


def _left_out(noun: str) -> Callable[[int, int], str]:
    def note(dropped: int, shortened: int) -> str:
        missing = [counted(dropped, noun)] if dropped else []
        missing += [f"the details of {counted(shortened, noun)}"] if shortened else []
        return f"Left out for length: {' and '.join(missing)}. The text and JSON formats have everything."

    return note


def _outcome(outcome: Outcome, mark: str, display: Display, notes: Sequence[str] = ()) -> Part:
    heading = f"### {_escape(title(outcome))}: {outcome.label}{mark}"
    heading += "".join(f"\n\n_{_escape(note)}_" for note in (remark_on(outcome), *notes) if note)
    if not outcome.comparison:
        return fixed(_blocks(heading, _escape(phrases.outcome_note(outcome))))
    brief = _blocks(heading, _escape(phrases.gist(outcome.comparison)))
    return Part(brief, _comparison(outcome.comparison, heading, MAX_BYTES // 2, display))


def _row(entry: Entry) -> str:
    subject, why = _escape(entry.subject), _escape(phrases.entry_gist(entry))
    return f"| `{entry.commit[:7]}` | {entry.date[:10]} | **{entry.label}** | {subject} | {why} |"


def _comparison(comparison: Comparison, heading: str, budget: int, display: Display) -> str:
    meaning = (
        "Nothing but comments or layout changed." if comparison.layout_only else phrases.MEANINGS[comparison.verdict]
    )
    basis = phrases.basis(comparison)
    if renames := phrases.after_renames(comparison):
        meaning += f" It is {renames.removeprefix('; ')}."
    head = _blocks(heading, meaning + (basis and f" _({basis})_")) + _changes(comparison, budget // 2, display)
    tail = _blocks("#### Not compared", _bullets(comparison.outside)) if comparison.outside else ""
    if comparison.warnings:
        tail += _blocks("#### Warnings", _bullets(phrases.warning_lines(comparison, 3)))
    witnesses = [part for name, _ in phrases.directions(comparison) for part in _direction(comparison, name)]
    return (
        head + fitted([*_classes(comparison), *witnesses], _left_out("drawing"), budget - size_of(head + tail)) + tail
    )


def _changes(comparison: Comparison, budget: int, display: Display) -> str:
    shown = phrases.shown_changes(comparison.changes, None if display.all_changes else _SHOWN_CHANGES)
    if not shown:
        return ""
    rows = [
        fixed(f"| **{it.effect}** | {_escape(it.message)} | {_escape(phrases.change_citation(it, comparison))} |\n")
        for it in shown
    ]
    table = "| effect | change | where |\n| --- | --- | --- |\n" + fitted(rows, _left_out("change"), budget) + "\n"
    rest = phrases.hidden_changes_note(comparison.changes, shown)
    return table + (rest and _blocks(f"_{rest}_"))


def _direction(comparison: Comparison, name: str) -> list[Part]:
    direction = phrases.shown_witnesses(comparison, name)
    heading = f"#### {phrases.HEADINGS[name].capitalize()}"
    if direction.status == "unknown":
        return [fixed(_blocks(heading, phrases.empty_direction(direction, comparison.scope)))]
    impossible = [phrases.cited(reason, comparison) for reason in direction.impossible]
    lead = _blocks(heading, *(f"**{_escape(text)}**" for text in phrases.abridged(impossible, _SHOWN_ITEMS)))
    parts = []
    for witness, reasons in phrases.with_fresh_reasons(direction):
        brief = lead + _blocks(_bullets(phrases.cited(reason, comparison) for reason in reasons))
        if tie := phrases.shown_by(witness, comparison):
            brief += _blocks(f"_{_escape(tie)}_")
        end = (
            _blocks(f"_{phrases.more_note(direction)}_")
            if direction.more and witness is direction.witnesses[-1]
            else ""
        )
        parts.append(Part(brief + end, brief + _drawing(object_diagram(witness)) + end))
        lead = ""
    return parts


def _drawing(lines: Iterable[str]) -> str:
    text = "\n".join(lines)
    return _blocks(f"```mermaid\n{text}\n```" if len(text) <= _MAX_DRAWING else "_The drawing is left out for length._")


def _classes(comparison: Comparison) -> list[Part]:
    drawn = comparison.excerpt.limited(_DRAWN_CLASSES)
    caption = f"_+ added, − removed, Δ changed. {folded_note(comparison.excerpt, drawn)}".strip() + "_"
    return [Part("", _drawing(class_diagram(drawn)) + _blocks(caption))] if drawn.classifiers else []


def _escape(text: str) -> str:
    """Escapes all that Markdown or HTML gives a meaning, and breaks what forges turn into mentions and links."""
    text = re.sub(r"[\\`*_\[\]|~$!]", r"\\\g<0>", _shortened(phrases.printable(text)))
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    text = re.sub(r"@|#|:(?=//|[a-z_+\\-]+:)|www(?=\.)", r"\g<0>&#8203;", text)
    return re.sub(r"^(\d*)([-+.)#=])", r"\1\\\2", text)


def _bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {_escape(item)}" for item in phrases.abridged(items, _SHOWN_ITEMS))


def _shortened(text: str) -> str:
    return text if len(text) <= _MAX_TEXT else text[:_MAX_TEXT] + "…"


def _blocks(*blocks: str) -> str:
    return "".join(f"{block}\n\n" for block in blocks)


def _ended(text: str) -> str:
    return text.rstrip("\n") + "\n"
