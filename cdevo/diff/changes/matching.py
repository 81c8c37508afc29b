"""Finds each member's counterpart in the other version. Renames have been applied."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from functools import lru_cache
from typing import NamedTuple

from cdevo.diagram.model import Diagram, default_role
from cdevo.diff.members import Member, members_of
from cdevo.semantics.hierarchy import are_related


class Match(NamedTuple):
    """Both are read the same way round. A member that was pulled up or pushed down is in several matches."""

    old: Member
    new: Member


# In a history, each version is the new side of one step and the old side of the next.
@lru_cache(maxsize=3)
def _by_text(diagram: Diagram) -> dict[Hashable, list[Member]]:
    found: dict[Hashable, list[Member]] = defaultdict(list)
    for member in members_of(diagram):
        found[member.text].append(member)
    return found


class Matching:
    def __init__(self, old: Diagram, new: Diagram) -> None:
        self._diagrams = old, new
        self.old_members, self.new_members = members_of(old), members_of(new)
        self.matches: list[Match] = []
        self.went = {member.number: member for member in self.old_members}
        self.came = {member.number: member for member in self.new_members}
        """The members without a counterpart."""
        self._pair_unedited()
        self.unedited = len(self.matches)
        """How many of the matches, from the first on, have the same text on both sides."""
        self._pair_off(
            lambda it: (it.subject, it.far, it.near, it.whole == it.near, bool(it.whole), bool(it.attribute))
        )
        self._pair_off(lambda it: (it.subject, it.far.type, it.near.role, it.near.navigable))
        self._pair_off(lambda it: (it.subject, it.far.type))
        self._pair_off(lambda it: it.subject)
        self._join(list(self._halves()))
        self._join(list(self._moves()))
        self._join_once(self._is_turned_round, lambda it: frozenset([it.owner, it.far.type]))
        self._join_once(self._is_retargeted, lambda it: it.owner)
        self._join_once(self._is_handed_over, lambda it: it.role)

    def _pair_unedited(self) -> None:
        before, after = map(_by_text, self._diagrams)
        pairs = (pair for text, members in before.items() for pair in zip(members, after.get(text, ()), strict=False))
        for old, new in sorted(pairs, key=lambda pair: pair[0].number):
            self.matches.append(Match(old, new))
            del self.went[old.number], self.came[new.number]

    def _pair_off(self, key: Callable[[Member], Hashable]) -> None:
        waiting: dict[Hashable, list[Member]] = defaultdict(list)
        for member in self.came.values():
            for field in member.fields() or [member]:
                waiting[key(field)].append(field)
        for member in list(self.went.values()):
            fitting = (
                Match(field, other) for field in member.fields() or [member] for other in waiting.get(key(field), ())
            )
            if match := next((it for it in fitting if it.new.number in self.came), None):
                self._join([match])

    def _join(self, matches: list[Match]) -> None:
        for match in {(it.old.number, it.new.number): it for it in reversed(matches)}.values():
            self.matches.append(match)
            self.went.pop(match.old.number, None)
            self.came.pop(match.new.number, None)

    def _join_once(self, fits: Callable[[Member, Member], bool], key: Callable[[Member], Hashable]) -> None:
        waiting: dict[Hashable, list[Member]] = defaultdict(list)
        for member in self.came.values():
            waiting[key(member)] += [member, member.reversed()]
        for member in list(self.went.values()):
            fitting = [it for it in waiting.get(key(member), ()) if it.number in self.came and fits(member, it)]
            if len({it.number for it in fitting}) == 1:
                self._join([Match(member, fitting[0])])

    def _halves(self) -> Iterator[Match]:
        """Two one-way associations may have become the halves of a two-way one, or the other way round."""
        went = {member.subject: member for member in self.went.values()}
        came = {member.subject: member for member in self.came.values()}
        for old, new in self.matches if went or came else ():
            if new.near.navigable and not old.near.navigable and (half := went.get(new.reversed().subject)):
                yield Match(half, new.reversed())
            if old.near.navigable and not new.near.navigable and (half := came.get(old.reversed().subject)):
                yield Match(old.reversed(), half)

    def _moves(self) -> Iterator[Match]:
        """Up or down the hierarchy."""
        by_role: dict[str, list[Member]] = defaultdict(list)
        for member in self.came.values():
            for field in member.fields():
                by_role[field.role].append(field)
        for member in self.went.values():
            for field in member.fields():
                yield from (
                    Match(field, other) for other in by_role.get(field.role, ()) if self._are_related(field, other)
                )

    def _are_related(self, old: Member, new: Member) -> bool:
        return are_related(old.owner, new.owner, self._diagrams)

    def _is_turned_round(self, old: Member, new: Member) -> bool:
        same_ends = (old.owner, old.far.type) == (new.owner, new.far.type) and not old.attribute and not new.attribute
        reverses = not old.near.navigable and not new.far.navigable
        alike = (old.near.bounds, old.bounds) == (new.near.bounds, new.bounds) or old.role == new.role
        return same_ends and reverses and (alike or old.role == default_role(old.far.type))

    def _is_retargeted(self, old: Member, new: Member) -> bool:
        """A default role changes with the association's target."""
        are_defaults = all(it.role.startswith(default_role(it.far.type)) and not it.attribute for it in (old, new))
        is_field = old.owner == new.owner and new.far.navigable and old.far.type != new.far.type
        return is_field and are_defaults and are_related(old.far.type, new.far.type, self._diagrams)

    def _is_handed_over(self, old: Member, new: Member) -> bool:
        """To an unrelated class. Between a class that went and one that came, that is more likely chance."""
        before, after = self._diagrams
        one_stays = old.owner in after.types or new.owner in before.types
        is_written = not before.types[old.owner].external or not old.attribute
        return old.role == new.role and new.far.navigable and old.holds_the_same_as(new) and one_stays and is_written
