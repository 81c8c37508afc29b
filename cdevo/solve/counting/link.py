"""Turns a plan's numbers into an object model, or shows that they cannot be met."""

from collections.abc import Sequence

from cdevo.semantics.checker import allows
from cdevo.solve.budget import MAX_LINKS, Deadline, TooLarge
from cdevo.solve.counting.deal import deal, deal_plain, line_up
from cdevo.solve.counting.plan import Load, Plan
from cdevo.solve.fill import fill
from cdevo.solve.question import Novelty, Question, Skeleton, SlotLink
from cdevo.solve.sat.place import Slots
from cdevo.solve.space import Space

_MAX_LINK_VARIABLES = 1_000_000


def link(space: Space, plan: Plan, question: Question, deadline: Deadline) -> Skeleton | Load:
    """The object model; or a load whose objects cannot be linked in any way, not just in the plan's."""
    if plan.link_count > MAX_LINKS:
        raise TooLarge(f"would have more links than the {MAX_LINKS:,} that are built")
    classes = line_up(plan, question)
    plain = [link for field in plan.plain for link in deal_plain(field, classes)]
    dealt = Skeleton(classes, (*plain, *(link for load in plan.loads for link in deal(load, classes))))
    deadline.check()
    # The question is answered only if dealing placed every link that was counted.
    if len(dealt.links) == len(plain) + sum(load.link_count for load in plan.loads):
        model = fill(space, dealt, Question(question.classes))
        deadline.check()
        if allows(space.rules, model):
            return dealt
    links = plain
    for load in plan.loads:
        found = _search_links(load, classes, question, deadline)
        if found is None:
            return load
        links += found
    return Skeleton(classes, tuple(links))


def _search_links(
    load: Load, classes: Sequence[str], question: Question, deadline: Deadline
) -> Sequence[SlotLink] | None:
    family = load.network.family
    pairs = sum(
        sum(name in field.owners for name in classes) * sum(name in field.targets for name in classes)
        for field in family.fields
    )
    if pairs > _MAX_LINK_VARIABLES:
        raise TooLarge("has overlapping roles among too many objects to link")
    slots = Slots.fixed(classes, [family], deadline)
    if load.has_wanted_link:
        slots.require_novelty(Novelty(links=tuple(family.wanted)))
    asked = question if family.asked else None
    found = slots.answer(asked, deadline)
    return None if found is None else slots.prune(found, asked, deadline).links
