"""The paper's filters. Each turns the witnesses so far into a demand on the search for the next."""

from collections import defaultdict
from collections.abc import Iterator

from cdevo.semantics.rules import Rules
from cdevo.solve.budget import Deadline
from cdevo.solve.question import LinkPattern, Novelty, Skeleton
from cdevo.solve.search import Answer, Search


def novel_answers(filter_name: str, searches: list[Search], first: Answer, deadline: Deadline) -> Iterator[Answer]:
    """The answers after `first` that pass `nnc`, `nna`, `nnca` or `classes`."""
    earlier = [first.skeleton]
    for search in searches:
        while novelty := _novelty(filter_name, search, earlier):
            search = search.narrowed(novelty)
            if (answer := search.smallest(deadline)) is None:
                break
            yield answer
            earlier.append(answer.skeleton)


def _novelty(filter_name: str, search: Search, earlier: list[Skeleton]) -> Novelty | None:
    if filter_name == "classes":
        return Novelty(other_than_class_sets=tuple(frozenset(skeleton.classes) for skeleton in earlier))
    classes = search.space.viable.difference(*(skeleton.classes for skeleton in earlier))
    novelty = Novelty(
        classes=classes if filter_name != "nna" else frozenset(),
        links=_unused_associations(search.space.rules, earlier) if filter_name != "nnc" else (),
    )
    return novelty if novelty.classes or novelty.links else None


def _unused_associations(rules: Rules, earlier: list[Skeleton]) -> tuple[LinkPattern, ...]:
    """An attribute that holds objects counts as an association."""
    owners_by_role: dict[str, set[str]] = defaultdict(set)
    for skeleton in earlier:
        for source, role, _ in skeleton.links:
            owners_by_role[role].add(skeleton.classes[source])
    fields = [rule for rule in rules.all_fields() if rule.holds_objects]
    used = {rule.declaration for rule in fields if not rule.owners.isdisjoint(owners_by_role[rule.role])}
    return tuple(LinkPattern(rule.role, rule.owners, rule.targets) for rule in fields if rule.declaration not in used)
