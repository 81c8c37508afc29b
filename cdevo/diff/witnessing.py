"""Turns an object model that a search found into a checked and explained witness."""

from collections.abc import Collection

from cdevo.diff.causes import Cause, Causes
from cdevo.diff.reasons import find_reasons
from cdevo.diff.result import Side, Witness
from cdevo.semantics.checker import allows
from cdevo.semantics.compartments import as_written
from cdevo.semantics.lookup import lookup_of
from cdevo.semantics.objects import ObjectModel
from cdevo.semantics.open_world import rules_for, types_of
from cdevo.semantics.qualifiers import roles_for_one_key
from cdevo.semantics.rules import Rules


class Witnesses:
    """The witnesses of one direction."""

    def __init__(self, causes: Causes, forbidding: Rules, forbidding_side: Side) -> None:
        self._causes = causes
        self._allowing = causes.allowing
        self._forbidding = forbidding
        self._side = forbidding_side
        self.shown: set[Cause] = set()
        self.made: list[tuple[ObjectModel, Witness]] = []

    def is_witness(self, model: ObjectModel) -> bool:
        """An open-world witness is held against the two diagrams themselves, not against their reduction."""
        ours, theirs = self._allowing, self._forbidding
        if ours.open_diagram and theirs.open_diagram:
            typing = self._typing(model)
            ours, theirs = (rules_for(it, ours.abstract, typing) for it in (ours.open_diagram, theirs.open_diagram))
        return allows(ours, model) and not allows(theirs, model)

    def make(self, model: ObjectModel, sought: Collection[Cause] = ()) -> Witness:
        if not self.is_witness(model):
            raise AssertionError("the checker rejects a witness that the search found")
        reasons = find_reasons(self._causes, model, self._side)

        def new_and_sought_first(cause: Cause) -> tuple[bool, bool]:
            return cause in self.shown, cause not in sought

        ranked = [reasons[cause] for cause in sorted(reasons, key=new_and_sought_first)]
        self.shown.update(reasons, sought)
        offenders = dict.fromkeys(name for reason in ranked for name in reason.objects)
        rank = {name: index for index, name in enumerate(offenders)}
        written = as_written(model)
        witness = Witness(
            objects=tuple(sorted(written.objects, key=lambda item: rank.get(item.id, len(rank)))),
            links=written.links,
            reasons=tuple(ranked),
            mirrored_roles=self._mirrored(model),
            one_key_roles=roles_for_one_key(self._allowing.diagram),
            typing=tuple(self._typing(model).items()) if self._allowing.is_open else (),
        )
        self.made.append((model, witness))
        return witness

    def _typing(self, model: ObjectModel) -> dict[str, tuple[str, ...]]:
        return {item.class_name: types_of(item.class_name, self._allowing.diagram) for item in model.objects}

    def _mirrored(self, model: ObjectModel) -> tuple[tuple[str, str], ...]:
        class_of = {item.id: item.class_name for item in model.objects}
        used = {(class_of[link.source], link.role) for link in model.links}
        pairs = {
            (field.role, opposite.role)
            for field, opposite in lookup_of(self._allowing).mirrors.about(set(class_of.values()))
            if any(role == field.role and name in field.owners for name, role in used)
        }
        return tuple(sorted(pairs))
