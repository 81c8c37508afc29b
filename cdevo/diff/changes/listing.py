"""Puts the list of changes together."""

from collections import Counter
from dataclasses import replace
from typing import get_args

from cdevo.diagram.model import Diagram
from cdevo.diagram.renaming import Renaming
from cdevo.diff.changes import sentences
from cdevo.diff.changes.blame import Blamed
from cdevo.diff.changes.edits import Edit, Edits
from cdevo.diff.changes.effects import EffectSearch
from cdevo.diff.changes.marking import excerpt_of
from cdevo.diff.changes.renamings import in_new_names, rename_edits, renames_named, renames_shown
from cdevo.diff.contest import Contest
from cdevo.diff.excerpt import Excerpt
from cdevo.diff.result import Change, Direction, Effect, Verdict, Witness, verdict_of
from cdevo.semantics.objects import ObjectModel
from cdevo.semantics.rules import Rules
from cdevo.semantics.stand_ins import declared_name
from cdevo.solve.budget import Deadline, OutOfTime

Made = list[tuple[ObjectModel, Witness]]

# For each effect. No report shows more, and those of a long history would fill the memory.
_WITNESSES_KEPT = 100


class Listing:
    """Call `take` with each direction of the comparison, then `search`, then the rest."""

    def __init__(self, removing: Contest, adding: Contest, old: Diagram, renaming: Renaming, scope: int | None) -> None:
        """In the contests, the version `old` has the new names."""
        self._before, self._after = removing.allowing, adding.allowing
        self._renaming = renaming
        self._scope = scope
        self._edits = Edits(removing.written.diagram, adding.written.diagram)
        self._renames = rename_edits(old, adding.written.diagram, renaming)
        self._searches = {
            "removed": EffectSearch(self._edits, removing, "new", scope),
            "added": EffectSearch(self._edits, adding, "old", scope),
        }
        self._ties: dict[str, list[Blamed]] = {}
        self._impossible: tuple[Edit, Witness] | None = None
        self._order: dict[Edit, int] = {}
        self.cut_short = False

    def take(self, name: str, direction: Direction, made: Made, allowing: Rules) -> None:
        """Without renames, what the comparison found holds here too."""
        search = self._searches[name]
        aligned = (self._before if name == "removed" else self._after).rules
        self._ties[name] = []
        for model, witness in made[: len(direction.witnesses)]:
            if any(self._renaming) and aligned.is_open:
                self._ties[name].append(tuple(renames_named(self._renames, witness)))
                continue
            if any(self._renaming) and name == "removed":
                model = in_new_names(model, allowing, aligned, self._renaming)
            is_comparable = all(item.class_name in aligned.classes for item in model.objects)
            blamed = search.blame.shown_by(model) if is_comparable else ()
            self._ties[name].append((*blamed, *renames_shown(self._renames, model, aligned)))
            if not any(self._renaming):
                search.record(witness, blamed)
        if not any(self._renaming) and direction.status in ("none", "none-within-scope"):
            search.know_empty()

    def search(self, deadline: Deadline) -> None:
        """Neither direction may starve the other, and the verdict comes before single effects."""
        removed, added = self._searches.values()
        for just_one in (True, False):
            removed.run(deadline.share(0.5), just_one=just_one)
            added.run(deadline, just_one=just_one)
            removed.run(deadline, just_one=just_one)
        try:
            names, witness = removed.made_impossible(deadline)
        except OutOfTime:
            self.cut_short = True
            return
        if witness:
            self._impossible = self._impossibility(names), witness

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self._searches["removed"].status, self._searches["added"].status)

    def changes(self) -> tuple[Change, ...]:
        open_edits = self._searches["removed"].open_edits | self._searches["added"].open_edits
        effects: dict[Edit, Effect] = {edit: self._effect(edit, open_edits) for edit in self._edits.all}
        effects |= dict.fromkeys(self._renames, "renamed")
        ranking = get_args(Effect)
        ordered = sorted(effects, key=lambda it: (ranking.index(effects[it]), it.new_line or it.old_line or 0))
        if self._impossible:
            effects[self._impossible[0]] = "stricter"
            ordered.insert(0, self._impossible[0])
        self._order = {edit: index for index, edit in enumerate(ordered)}
        met: Counter[Effect] = Counter()
        changes = []
        for edit in ordered:
            met[effects[edit]] += 1
            changes.append(self._change(edit, effects[edit], met[effects[edit]] <= _WITNESSES_KEPT))
        return tuple(changes)

    def excerpt(self) -> Excerpt:
        """After `changes`."""
        return excerpt_of(self._edits, self._renaming, self._order)

    def tied(self, name: str, direction: Direction) -> Direction:
        """The direction, with each witness tied to the changes that it shows."""
        pairs = zip(direction.witnesses, self._ties[name], strict=True)
        return replace(direction, witnesses=tuple(self._tied(witness, blamed) for witness, blamed in pairs))

    def _tied(self, witness: Witness, blamed: Blamed) -> Witness:
        return replace(witness, changes=tuple(sorted(self._order[edit] for edit in blamed)))

    def _effect(self, edit: Edit, open_edits: set[Edit]) -> Effect:
        if edit in open_edits:
            return "unknown"
        if edit in self._searches["removed"].shown:
            return "both" if edit in self._searches["added"].shown else "stricter"
        return "looser" if edit in self._searches["added"].shown else "none"

    def _change(self, edit: Edit, effect: Effect, keeps_witnesses: bool) -> Change:
        shown = (it.shown.get(edit) if keeps_witnesses else None for it in self._searches.values())
        removed, added = (found and self._tied(*found) for found in shown)
        if self._impossible and edit is self._impossible[0]:
            removed = self._tied(self._impossible[1], (edit,))
        brief, detail = edit.sentence
        message = brief + detail + (self._why_none(edit) if effect == "none" else "")
        return Change(
            edit.kind,
            edit.subject,
            effect,
            edit.old_line,
            edit.new_line,
            message,
            edit.renamed_from,
            brief,
            removed,
            added,
        )

    def _why_none(self, edit: Edit) -> str:
        if self._scope:
            return " (no effect within the scope)"
        space = self._after if edit.new_line else self._before
        rules = space.rules
        type_ = rules.diagram.types.get(edit.subject)
        if edit.kind in ("class-added", "class-removed") and type_ and type_.concrete:
            return " (it says nothing about any object)" if rules.is_open else " (it can have no object)"
        if edit.kind == "singleton":
            return " (implied by other rules)"
        owner, _, role = edit.subject.rpartition(".")
        if not edit.kind.startswith(("attribute", "association", "constant", "type", "multiplicity", "composition")):
            return ""
        fields = [rule for rule in rules.fields.get(role, ()) if rule.declarer == owner]
        if rules.abstract and not fields:
            return " (abstracted away)"
        is_usable = any(rule.owners & space.viable and (rule.values or rule.targets & space.viable) for rule in fields)
        return " (implied by other rules)" if is_usable else " (no object can use it)"

    def _impossibility(self, classes: list[str]) -> Edit:
        """Named after a class that was itself edited, if there is one."""
        edited = {name for edit in self._searches["removed"].shown for name in edit.types}
        names = sorted(map(declared_name, classes), key=lambda name: name not in edited)
        lines = (space.rules.diagram.types[names[0]].line for space in (self._before, self._after))
        return Edit("impossible", names[0], sentences.impossible(names), next(lines), next(lines), set(names))
