"""Which classes can have no object at all."""

from cdevo.semantics.rules import Classes
from cdevo.solve.budget import Deadline
from cdevo.solve.question import NO_NOVELTY, Question
from cdevo.solve.search import SAT_SIZES
from cdevo.solve.slicing import cut
from cdevo.solve.space import Space


def proved_impossible(space: Space, candidates: Classes, deadline: Deadline) -> Classes:
    """The candidates that reasoning or counting rules out. Nothing is claimed of the others."""
    doubtful = _without_small_models(space, candidates & space.viable, deadline)
    if doubtful:
        from cdevo.solve.arithmetic import new_context
        from cdevo.solve.counting import Counting

        question = Question(doubtful)
        counting = Counting(cut(space, [question], NO_NOVELTY), question, NO_NOVELTY, new_context(), deadline)
        doubtful = counting.never_counted(doubtful, deadline)
    return (candidates - space.viable) | doubtful


def _without_small_models(space: Space, classes: Classes, deadline: Deadline) -> Classes:
    for size in range(1, SAT_SIZES + 1):
        if not classes:
            break
        from cdevo.solve.circuit import TooHard
        from cdevo.solve.slots import Slots

        slots = Slots.open(cut(space, [Question(classes)], NO_NOVELTY), size, NO_NOVELTY, deadline)
        try:
            while classes and (found := slots.answer(Question(classes), deadline, bursts=1)):
                classes = classes.difference(found.classes)
        except TooHard:
            break
    return classes
