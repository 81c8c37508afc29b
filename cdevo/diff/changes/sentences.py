"""The words for each kind of edit."""

from collections.abc import Sequence
from typing import NamedTuple

from cdevo.diagram.model import Type
from cdevo.diagram.syntax import MANY, ONE, OPTIONAL, Multiplicity
from cdevo.diff.members import Member
from cdevo.semantics.wording import listed, plural, with_article


class Sentence(NamedTuple):
    brief: str
    detail: str = ""
    """Follows `brief` where there is room."""


def type_added(type_: Type, members: Sequence[Member], was_external: bool) -> Sentence:
    brief = f"{type_.name} is now declared here" if was_external else f"{type_.name} is a new {_nature(type_)}"
    parents = f" under {_all(type_.supertypes)}" if type_.supertypes else ""
    contents = _contents(type_, members)
    return Sentence(brief, parents + (contents and f", with {contents}"))


def type_removed(type_: Type, members: Sequence[Member], is_external: bool) -> Sentence:
    if is_external:
        return Sentence(f"{type_.name} is no longer declared here, though still mentioned")
    contents = _contents(type_, members)
    return Sentence(f"the {_nature(type_)} {type_.name} is removed", contents and f"; it had {contents}")


def nature(old: Type, new: Type) -> Sentence:
    if old.kind == new.kind:
        return Sentence(f"{new.name} is {'now' if new.abstract else 'no longer'} abstract")
    return Sentence(f"{new.name} is now {with_article(_nature(new))}", f"; it was {with_article(_nature(old))}")


def singleton(new: Type) -> Sentence:
    return Sentence(f"{new.name} is {'now' if new.singleton else 'no longer'} a singleton")


def supertypes(name: str, verb: str, gained: Sequence[str], lost: Sequence[str]) -> Sentence:
    if not gained:
        return Sentence(f"{name} no longer {verb} {_all(lost)}")
    return Sentence(f"{name} now {verb} {_all(gained)}" + (f" instead of {_all(lost)}" if lost else ""))


def constant(enum: str, name: str, verb: str) -> Sentence:
    return Sentence(f"{enum} {verb} the constant {name}")


def member(it: Member, verb: str) -> Sentence:
    """`verb` is `gains` or `loses`."""
    need = "required " if it.bounds.lower else "optional " if it.bounds.upper == 1 else ""
    noun = "attribute" if it.attribute else "composition" if it.whole else "association"
    detail = _field(it).removeprefix(it.role)
    if it.near.navigable:
        detail += f", and {it.far.type} {verb} {_field(it.reversed())}"
    elif it.near.bounds != MANY:
        detail += f", with {it.near.bounds} at the {it.owner} end"
    return Sentence(f"{it.owner} {verb} the {need if verb == 'gains' else ''}{noun} {it.role}", detail)


def retyped(old: Member, new: Member) -> Sentence:
    before, after = (it.attribute.written if it.attribute else it.far.type for it in (old, new))
    if before == after:
        return Sentence(f"{new.subject} now holds another type called {after}")
    if old.role != new.role:
        return Sentence(f"{old.subject} now leads to {after} instead of {before}", f", as {new.role}")
    return Sentence(f"{new.subject} changes type", f": {before} → {after}")


def role(old: Member, new: Member) -> Sentence:
    """Where that is more than a rename, as when it joins two fields or parts one."""
    return Sentence(f"the role {old.subject} becomes {new.role}")


def multiplicity(old: Member, new: Member) -> Sentence:
    """Of the far end."""
    before, after = old.bounds, new.bounds
    if old.far.per_key != new.far.per_key and old.far.multiplicity == new.far.multiplicity:
        scope = "for each key" if new.far.per_key else "in all, not for each key"
        return Sentence(f"{_end_name(new)} is now {new.far.multiplicity} {scope}")
    numbers = f": {_written_bounds(old)} → {_written_bounds(new)}"
    if not new.far.navigable:
        return Sentence(f"{new.reversed().subject}: each {new.owner} {_tail_demand(new)}", numbers)
    is_obvious = new.attribute and {before, after} == {ONE, OPTIONAL}
    return Sentence(f"{new.subject} {_demand(before, after)}", "" if is_obvious else numbers)


def navigation(old: Member, new: Member) -> Sentence:
    if new.far.navigable and new.near.navigable:
        return Sentence(f"{new.subject} is now two-way", f", with {_field(new.reversed())} in {new.far.type}")
    if new.far.navigable:
        tail = f"; that end was {old.near.bounds}, now {new.near.bounds}" if old.near.bounds != new.near.bounds else ""
        return Sentence(f"{new.subject} is now one-way", f", without {old.reversed().subject} as the way back{tail}")
    return Sentence(f"{old.subject} now points the other way", f": {new.far.type} has {_field(new.reversed())}")


def composition(old: Member, new: Member) -> Sentence:
    subject = new.subject if new.far.navigable else new.reversed().subject
    if not new.whole:
        return Sentence(f"{subject} is no longer a composition")
    if not old.whole:
        return Sentence(f"{subject} is now a composition", f", with {new.whole.type} as the whole")
    return Sentence(f"{subject} swaps whole and part", f": {new.whole.type} is now the whole")


def form(new: Member) -> Sentence:
    now, before = ("an attribute", "an association") if new.attribute else ("an association", "an attribute")
    return Sentence(f"{new.subject} is now {now} instead of {before}")


def moved(role: str, way: str, sources: Sequence[str], targets: Sequence[str]) -> Sentence:
    return Sentence(f"{role} moved {way}from {_all(sources)} to {_all(targets)}")


def renamed(before: str, after: str) -> Sentence:
    return Sentence(f"{before} is now called {after}")


def repackaged(name: str, before: str, after: str) -> Sentence:
    source, target = (f"the package {it}" if it else "the top level" for it in (before, after))
    return Sentence(f"{name} moved from {source} to {target}")


def impossible(names: Sequence[str]) -> Sentence:
    verb, pronoun = ("is", "it") if len(names) == 1 else ("are", "they")
    return Sentence(f"{listed(names, 8)} {verb} now impossible", f": {pronoun} can have no object")


def _all(names: Sequence[str]) -> str:
    return listed(names, len(names))


def _nature(type_: Type) -> str:
    return "singleton " * type_.singleton + "abstract " * type_.abstract + type_.kind


def _contents(type_: Type, members: Sequence[Member]) -> str:
    return ", ".join([*type_.constants, *map(_field, members)])


def _field(it: Member) -> str:
    if it.attribute:
        return f"{it.role}: {it.attribute.written}"
    return f"{it.role} → {it.far.type} {it.far.multiplicity or MANY}" + " for each key" * it.far.per_key


def _end_name(it: Member) -> str:
    return it.subject if it.far.navigable else f"the {it.far.type} end of {it.reversed().subject}"


def _written_bounds(it: Member) -> str:
    return "unwritten, so one whole" if it.whole is it.far and it.far.multiplicity is None else str(it.bounds)


def _tail_demand(it: Member) -> str:
    if it.whole is it.far and it.far.multiplicity is None:
        return "now needs a whole"
    amount = {"any number": "any number of", "none": "no"}.get(_amount(it.bounds), _amount(it.bounds))
    noun = it.far.type if amount.endswith((" 1", "no")) else plural(it.far.type)
    return f"is now held by {amount} {noun}"


def _demand(before: Multiplicity, after: Multiplicity) -> str:
    if before.upper == after.upper and (before.lower, after.lower) in ((0, 1), (1, 0)):
        return "is now required" if after.lower else "is now optional"
    if before.lower == after.lower and after.upper not in (None, after.lower):
        return f"now holds at most {after.upper:,}"
    return f"now holds {_amount(after)}"


def _amount(bounds: Multiplicity) -> str:
    lower, upper = bounds
    if upper is None:
        return f"at least {lower:,}" if lower else "any number"
    if lower == upper:
        return f"exactly {lower:,}" if lower else "none"
    return f"{lower:,} to {upper:,}" if lower else f"at most {upper:,}"
