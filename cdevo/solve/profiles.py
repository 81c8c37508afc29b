"""The rules about links, as each class sees them."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from cdevo.semantics.fields import Field
from cdevo.semantics.lookup import ByClass, lookup_of
from cdevo.semantics.rules import Rules
from cdevo.solve.question import Hop, hop_to_wholes


class Profile(NamedTuple):
    fields: dict[str, Field]
    needs: list[tuple[Hop, int]]
    """How many partners each hop must reach."""
    referrer_limits: dict[str, list[tuple[Hop, int]]]
    mirrors: dict[str, list[str]]
    """For a role, those that lead back."""
    to_wholes: list[Hop]
    needs_whole: bool


class Profiles(dict[str, Profile]):
    """Each is worked out when it is first asked for."""

    def __init__(self, rules: Rules, object_fields: Sequence[Field]) -> None:
        self._rules = rules
        self._object_fields = object_fields

    @cached_property
    def _fields(self) -> ByClass[Field]:
        return ByClass(self._object_fields, lambda field: field.owners)

    def __missing__(self, name: str) -> Profile:
        lookup, fields = lookup_of(self._rules), self._fields.about([name])
        compositions = lookup.compositions.about([name])
        profile = self[name] = Profile(
            fields={it.role: it for it in fields},
            needs=[(Hop(it.role, True, it.targets), it.lower) for it in fields if it.lower],
            referrer_limits={},
            mirrors={},
            to_wholes=[hop_to_wholes(it) for it in compositions],
            needs_whole=any(it.whole_required for it in compositions),
        )
        for held, lower, upper in lookup.referrers.about([name]):
            hop = Hop(held.role, False, held.owners)
            if lower:
                profile.needs.append((hop, lower))
            if upper is not None:
                profile.referrer_limits.setdefault(held.role, []).append((hop, upper))
        for forth, back in lookup.mirrors.about([name]):
            profile.mirrors.setdefault(forth.role, []).append(back.role)
        return profile
