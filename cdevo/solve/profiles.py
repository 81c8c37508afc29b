"""The rules about links, as each class sees them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from cdevo.semantics.fields import Field
from cdevo.semantics.rules import Rules
from cdevo.solve.question import Hop


@dataclass(slots=True)
class Profile:
    fields: dict[str, Field] = field(default_factory=dict)
    needs: list[tuple[Hop, int]] = field(default_factory=list)
    """How many partners each hop must reach."""
    referrer_limits: dict[str, list[tuple[Hop, int]]] = field(default_factory=dict)
    mirrors: dict[str, list[str]] = field(default_factory=dict)
    """For a role, those that lead back."""
    to_wholes: list[Hop] = field(default_factory=list)
    needs_whole: bool = False


def profiles_of(rules: Rules, object_fields: Iterable[Field]) -> dict[str, Profile]:
    profiles: dict[str, Profile] = defaultdict(Profile)
    for it in object_fields:
        for name in it.owners:
            profiles[name].fields[it.role] = it
            if it.lower:
                profiles[name].needs.append((Hop(it.role, True, it.targets), it.lower))
    for held, lower, upper in rules.referrers:
        hop = Hop(held.role, False, held.owners)
        for name in held.targets:
            if lower:
                profiles[name].needs.append((hop, lower))
            if upper is not None:
                profiles[name].referrer_limits.setdefault(held.role, []).append((hop, upper))
    for forth, back in rules.mirrors:
        for name in forth.owners:
            profiles[name].mirrors.setdefault(forth.role, []).append(back.role)
    for rule in rules.compositions:
        for name in rule.parts:
            profiles[name].to_wholes.append(Hop(rule.field.role, not rule.whole_owns_field, rule.wholes))
            profiles[name].needs_whole |= rule.whole_required
    return profiles
