"""Which classes can have no object at all."""

from cdevo.semantics.rules import Classes
from cdevo.solve.budget import Deadline
from cdevo.solve.build import build_with_many
from cdevo.solve.question import NO_NOVELTY, Question
from cdevo.solve.search import SAT_SIZES, suits_sat
from cdevo.solve.slice import Slice, cut
from cdevo.solve.space import Space

# Examples are found one at a time, while counting deals with all classes at once.
_MAX_SAT_CLASSES = 40


def proved_impossible(space: Space, candidates: Classes, deadline: Deadline, likely_size: int = 1) -> Classes:
    """The candidates that reasoning or counting rules out. Nothing is claimed of the others.

    `likely_size` is where to start looking for examples, which spare the counting. It only affects speed.
    """
    plainly = candidates - space.viable
    viable = candidates - plainly - space.known_possible
    if viable:
        space.known_possible.update(build_with_many(space, viable).classes)
        viable -= space.known_possible
    if not viable:
        return plainly
    slice_ = cut(space, [Question(viable)], NO_NOVELTY)
    doubtful = (
        _without_small_models(slice_, viable & slice_.classes, likely_size, deadline)
        if _counts_matter(slice_)
        else None
    )
    if doubtful:
        from cdevo.solve.counting.count import Counting

        counting = Counting(slice_, Question(doubtful), NO_NOVELTY, space.arithmetic_context, deadline)
        doubtful = counting.never_counted(doubtful, deadline)
    return plainly.union(*(slice_.alike[name] for name in doubtful or ()))


def _counts_matter(slice_: Slice) -> bool:
    """Without these, objects can share their partners and have as many as they need, so propagation is exact."""
    return bool(slice_.singletons) or any(it.referrers or it.mirrors or it.compositions for it in slice_.families)


def _without_small_models(slice_: Slice, classes: Classes, first_size: int, deadline: Deadline) -> Classes:
    for size in range(first_size, SAT_SIZES + 1):
        if not 0 < len(classes) <= _MAX_SAT_CLASSES or not suits_sat(slice_, size, 1):
            break
        from cdevo.solve.sat.circuit import TooHard
        from cdevo.solve.sat.place import Slots

        slots = Slots.open(slice_, size, NO_NOVELTY, deadline)
        try:
            while classes and (found := slots.answer(Question(classes), deadline, bursts=1)):
                classes = classes.difference(found.classes)
        except TooHard:
            break
    return classes
