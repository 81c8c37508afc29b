"""Markdown that is fit to post on a pull request, with witnesses as Mermaid diagrams."""

import re
from collections.abc import Iterable, Iterator, Sequence

from cdevo.diff.options import Options
from cdevo.diff.result import Comparison, Witness
from cdevo.gate.policy import passes
from cdevo.report import phrases
from cdevo.report.gate import advice, title
from cdevo.report.picture import picture_of
from cdevo.timeline.entry import Entry, Timeline
from cdevo.versions.outcome import Outcome

# GitHub refuses a comment of more than 65,536 characters.
_DETAIL_BUDGET = 55_000
_SHOWN_ITEMS = 10


def comparison_markdown(comparison: Comparison, name: str) -> str:
    return _joined(_comparison(comparison, f"### {_escape(name)}: {comparison.verdict}"))


def timeline_markdown(timeline: Timeline, options: Options) -> str:
    rows = list(map(_row, timeline.entries))
    blocks = [
        f"## {_escape(timeline.path)}",
        f"{phrases.summary(timeline.entries)} ({phrases.settings(options)})",
        "\n".join(["| commit | date | verdict | subject | why |", "| --- | --- | --- | --- | --- |", *rows]),
    ]
    length = sum(map(len, blocks))
    for entry in timeline.entries:
        if entry.comparison and (entry.label != "equivalent" or entry.comparison.not_compared):
            summary = f"<details><summary><code>{entry.commit[:7]}</code> {entry.label}</summary>"
            details = [*_comparison(entry.comparison, summary), "</details>"]
            length += sum(len(block) + 2 for block in details)
            if length > _DETAIL_BUDGET:
                blocks.append("The witnesses of older commits are left out for length; `--html` shows them all.")
                break
            blocks += details
    return _joined(blocks)


def gate_markdown(outcomes: Sequence[Outcome], allowed: frozenset[str], command: str) -> str:
    blocked = [outcome for outcome in outcomes if not passes(outcome.label, allowed)]
    blocks = [f"## cdevo: {'blocked' if blocked else 'passed'}"]
    for outcome in outcomes:
        blocks += _outcome(outcome, " (blocks)" if outcome in blocked else "")
    blocks += (re.sub("CDEVO_ALLOW.*", r"`\g<0>`", line) for line in advice(blocked, command))
    return _joined(blocks if outcomes else [*blocks, "No diagram changed."])


def file_markdown(outcome: Outcome, diff_lines: list[str]) -> str:
    text = "\n".join(map(phrases.printable, diff_lines))
    fence = max(["``", *re.findall("`+", text)], key=len) + "`"
    return _joined([*_outcome(outcome, ""), f"{fence}diff\n{text}\n{fence}"])


def _outcome(outcome: Outcome, remark: str) -> Iterable[str]:
    heading = f"### {_escape(title(outcome))}: {outcome.label}{remark}"
    if outcome.comparison:
        return _comparison(outcome.comparison, heading)
    return heading, _escape(phrases.outcome_note(outcome))


def _row(entry: Entry) -> str:
    subject, why = _escape(entry.subject), _escape(phrases.entry_gist(entry))
    return f"| `{entry.commit[:7]}` | {entry.date[:10]} | **{entry.label}** | {subject} | {why} |"


def _comparison(comparison: Comparison, heading: str) -> Iterator[str]:
    yield heading
    meaning = (
        "Nothing but comments or layout changed." if comparison.layout_only else phrases.MEANINGS[comparison.verdict]
    )
    basis = phrases.basis(comparison)
    yield meaning + (basis and f" _({basis})_")
    for name, direction in phrases.directions(comparison):
        if direction.status not in ("found", "unknown"):
            continue
        yield f"#### {phrases.HEADINGS[name].capitalize()}"
        if not direction.witnesses:
            yield phrases.empty_direction(direction, comparison.scope)
        impossible = [phrases.cited(reason, comparison) for reason in direction.impossible]
        yield from (f"**{_escape(text)}**" for text in phrases.abridged(impossible, _SHOWN_ITEMS))
        for witness, reasons in phrases.with_fresh_reasons(direction):
            yield _bullets(phrases.cited(reason, comparison) for reason in reasons)
            yield "\n".join(["```mermaid", *_mermaid(witness), "```"])
        if direction.more:
            yield f"_{phrases.more_note(direction)}_"
    if comparison.not_compared:
        yield "#### Not compared"
        yield _bullets(comparison.not_compared)
    if comparison.warnings:
        yield "#### Warnings"
        yield _bullets(phrases.abridged(comparison.warnings, 3))


def _mermaid(witness: Witness) -> Iterator[str]:
    picture = picture_of(witness)
    yield "flowchart LR"
    for index, box in enumerate(picture.boxes):
        label = "<br/>".join(_label(line) for line in (box.title, *(text for text, _ in box.attributes)))
        yield f'  o{index}["{label}"]{":::breaks" if box.offending else ""}'
    for edge in picture.edges:
        arrow = ("<" if edge.back_role else "") + ("==>" if edge.offending else "-->")
        roles = f"{edge.back_role} / {edge.role}" if edge.back_role else edge.role
        yield f'  o{edge.source} {arrow}|"{_label(roles)}"| o{edge.target}'
    if picture.omitted:
        yield f'  rest["and {picture.omitted} more objects"]'
    yield "  classDef breaks stroke:#d55e00,stroke-width:3px"


def _label(text: str) -> str:
    return re.sub(r"[^\w :=,./×…]|_", lambda match: f"#{ord(match[0])};", phrases.printable(text))


def _escape(text: str) -> str:
    """Escapes all that Markdown or HTML gives a meaning, and breaks what forges turn into mentions and links."""
    text = re.sub(r"[\\`*_\[\]|~$!]", r"\\\g<0>", phrases.printable(text))
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    text = re.sub(r"@|#|:(?=//|[a-z_+\\-]+:)|www(?=\.)", r"\g<0>&#8203;", text)
    return re.sub(r"^(\d*)([-+.)#=])", r"\1\\\2", text)


def _bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {_escape(item)}" for item in phrases.abridged(items, _SHOWN_ITEMS))


def _joined(blocks: Iterable[str]) -> str:
    return "\n\n".join(blocks) + "\n"
