"""The timeline chart: a mark for each commit, above the diagram's size."""

import io
import re
from collections.abc import Sequence
from math import ceil
from typing import Any

import matplotlib
from markupsafe import Markup, escape
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cdevo.report.phrases import label_counts, printable
from cdevo.timeline.entry import Entry

# The same shapes as the icons in templates/icons.html.j2.
_MARKERS = {
    "equivalent": "o",
    "refinement": "v",
    "generalisation": "^",
    "incomparable": "D",
    "undecided": "h",
    "added": "P",
    "deleted": "s",
    "unreadable": "X",
    "mended": "*",
}
# matplotlib needs real colours. These stand in for the page's variables, which follow light and dark.
_COLOURS = {name: f"#fe{index:04x}" for index, name in enumerate([*_MARKERS, "text", "muted", "border"])}
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "cdevo",
    "font.size": 9,
    "text.parse_math": False,
    "text.color": _COLOURS["muted"],
    "xtick.color": _COLOURS["muted"],
    "ytick.color": _COLOURS["muted"],
    "axes.edgecolor": _COLOURS["border"],
    "grid.color": _COLOURS["border"],
    "ytick.left": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
}
_WIDTH, _LANE, _SIZE_HEIGHT, _GAP, _FOOT = 10.0, 0.24, 0.95, 0.2, 0.3
_MAX_TAB_STOPS = 50
_MAX_DATES = 7


def timeline_chart(entries: Sequence[Entry]) -> Markup:
    """No user's text goes through matplotlib; the tooltips are added afterwards, escaped."""
    oldest_first = entries[::-1]
    lanes = list(label_counts(entries))
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        height = _FOOT + _SIZE_HEIGHT + _GAP + _LANE * len(lanes) + 0.05
        figure = Figure(figsize=(_WIDTH, height))
        sizes = figure.add_axes((0.105, _FOOT / height, 0.765, _SIZE_HEIGHT / height))
        marks = figure.add_axes((0.105, (_FOOT + _SIZE_HEIGHT + _GAP) / height, 0.765, _LANE * len(lanes) / height))
        _draw_marks(marks, oldest_first, lanes)
        _draw_sizes(sizes, oldest_first)
        for axes in (marks, sizes):
            axes.set_xlim(-0.5 - len(entries) / 100, len(entries) - 0.5 + len(entries) / 100)
            axes.grid(axis="y", linewidth=0.6)
            axes.set_axisbelow(True)
        svg = io.StringIO()
        figure.patch.set_visible(False)
        figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return Markup(_for_inline_use(svg.getvalue(), oldest_first))


def _draw_marks(axes: Any, entries: Sequence[Entry], lanes: list[str]) -> None:
    area = max(14, min(70, 5000 / len(entries)))
    for lane, label in enumerate(lanes):
        xs = [index for index, entry in enumerate(entries) if entry.label == label]
        marks = axes.scatter(
            xs, [lane] * len(xs), s=area, c=_COLOURS[label], marker=_MARKERS[label], linewidths=0, clip_on=False
        )
        marks.set_urls([f"#{index}" for index in xs])
    axes.set_ylim(len(lanes) - 0.5, -0.5)
    axes.set_yticks(range(len(lanes)), lanes)
    axes.set_xticks([])
    axes.spines["bottom"].set_visible(False)
    axes.patch.set_visible(False)


def _draw_sizes(axes: Any, entries: Sequence[Entry]) -> None:
    for index, (name, colour, dashes) in enumerate((("types", "text", "-"), ("associations", "muted", "--"))):
        numbers = [it.size[index] if it.size else 0 if it.status == "deleted" else float("nan") for it in entries]
        edges = [at - 0.5 for at in range(len(entries) + 1)]
        axes.step(
            edges,
            [*numbers, numbers[-1]],
            dashes,
            where="post",
            color=_COLOURS[colour],
            linewidth=1.3,
            label=name,
        )
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, handlelength=1.5, borderpad=0)
    axes.set_ylim(0, max(1, *(max(entry.size or [0]) for entry in entries)) * 1.12)
    axes.yaxis.set_major_locator(MaxNLocator(3, integer=True))
    axes.set_ylabel("size", rotation=0, ha="right", va="center", color=_COLOURS["muted"])
    ticks = range(len(entries) - 1, -1, -ceil(len(entries) / _MAX_DATES))
    axes.set_xticks(ticks, [entries[tick].date[:10] for tick in ticks])
    axes.patch.set_visible(False)


def _for_inline_use(svg: str, entries: Sequence[Entry]) -> str:
    def link(match: re.Match[str]) -> str:
        entry = entries[int(match[1])]
        tip = escape(printable(f"{entry.commit[:7]} {entry.label}: {entry.subject}"))
        skipped = ' tabindex="-1"' if len(entries) > _MAX_TAB_STOPS else ""
        return f'<a href="#c-{entry.commit}" data-verdict="{entry.label}"{skipped}><title>{tip}</title>'

    svg = svg[svg.index("<svg") :]
    svg = re.sub(r"<svg[^>]*(viewBox=\"[^\"]*\")[^>]*>", r'<svg \1 role="group" aria-label="Timeline">', svg, count=1)
    svg = re.sub(r"<style.*?</style>|font-family: [^;\"]*;?|(?<=>)\s+(?=<)", "", svg, flags=re.DOTALL)
    for name, colour in _COLOURS.items():
        svg = svg.replace(colour, f"var(--{name})")
    return re.sub(r'<a href="#(\d+)"[^>]*>', link, svg.replace("xlink:href", "href"))
