"""Turns an object model that a search found into a checked and explained witness."""

from collections.abc import Collection

from cdevo.diff.causes import Cause, Causes
from cdevo.diff.reasons import find_reasons
from cdevo.diff.result import Side, Witness
from cdevo.semantics.checker import allows
from cdevo.semantics.compartments import as_written
from cdevo.semantics.objects import ObjectModel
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

    def make(self, model: ObjectModel, sought: Collection[Cause] = ()) -> Witness:
        if not allows(self._allowing, model) or allows(self._forbidding, model):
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
        )
        self.made.append((model, witness))
        return witness

    def _mirrored(self, model: ObjectModel) -> tuple[tuple[str, str], ...]:
        class_of = {item.id: item.class_name for item in model.objects}
        used = {(class_of[link.source], link.role) for link in model.links}
        pairs = {
            (field.role, opposite.role)
            for field, opposite in self._allowing.mirrors
            if any(role == field.role and name in field.owners for name, role in used)
        }
        return tuple(sorted(pairs))
