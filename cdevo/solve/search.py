"""Finds the smallest object model that answers any of some questions.

Each question has a floor, the least size not yet ruled out, and the lowest floor is always
worked on next. A greedy answer that meets the floor needs no solver. Otherwise small sizes go to the SAT solver, and
the rest is counted, then linked.
"""

import heapq
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from cdevo.semantics.fields import union
from cdevo.solve.budget import MAX_OBJECTS, Deadline, TooLarge
from cdevo.solve.build import build_answer
from cdevo.solve.question import NO_NOVELTY, Novelty, Question, Skeleton
from cdevo.solve.slice import Slice, cut
from cdevo.solve.space import Space

if TYPE_CHECKING:
    from cdevo.solve.counting.count import Counting
    from cdevo.solve.sat.place import Slots

# The SAT solver is used while its encoding, about fields × size² variables, is quicker than loading z3 and counting.
SAT_SIZES = 8
_SAT_VARIABLES_PER_QUESTION = 1_200
_KNOWN_ANSWER_FACTOR = 2
_MAX_SHARING = 40
MAX_BUILT_SIZE = 1_000
# A greedy answer that is this far above the floor is hardly a smallest one.
_SLACK = 60


class Answer(NamedTuple):
    question: Question
    skeleton: Skeleton


class Search:
    """Resumable: after OutOfTime, `smallest` goes on from the floors that it reached."""

    def __init__(
        self,
        space: Space,
        questions: Sequence[Question],
        scope: int | None = None,
        novelty: Novelty = NO_NOVELTY,
        floors: Sequence[tuple[int, int]] | None = None,
        *,
        small_will_do: bool = False,
    ) -> None:
        """With `small_will_do`, a greedy answer is taken without proof that none is smaller."""
        self._small_will_do = small_will_do
        self.space = space
        self.questions = questions
        self._scope = scope
        self._novelty = novelty
        self._unestimated: set[int] = set()
        if floors is None:
            possible = [(index, it) for index, it in enumerate(questions) if not it.classes.isdisjoint(space.viable)]
            floors = [(1, index) for index, _ in possible]
            self._unestimated = {index for index, _ in possible}
        self._floors = list(floors)
        """A heap of (floor, index of the question)."""
        self._slots: Slots | None = None
        self._slots_size = 0
        self._slots_serve: set[int] = set()
        self._countings: dict[int, Counting] = {}
        self._counted_sizes: dict[int, int] = {}
        self._built: dict[int, Skeleton | None] = {}

    @property
    def floor(self) -> int | None:
        """No answer is smaller. None once there is no answer at all."""
        return self._floors[0][0] if self._floors else None

    @property
    def exhausted(self) -> bool:
        """No question is left that could have an answer, within the scope if there is one."""
        return not self._floors or (self._scope is not None and self._floors[0][0] > self._scope)

    @property
    def open_questions(self) -> list[Question]:
        return [self.questions[index] for _, index in sorted(self._floors)]

    def smallest(self, deadline: Deadline, unwanted: Callable[[Question], bool] | None = None) -> Answer | None:
        """None proves that no question has an answer, within the scope if there is one.

        A question that is `unwanted` when its turn comes is dropped.
        """
        while not self.exhausted:
            deadline.check()
            size, index = self._floors[0]
            result: Skeleton | int | None
            if unwanted and unwanted(self.questions[index]):
                result = None
            elif index in self._unestimated:
                self._unestimated.remove(index)
                result = _least_size(self.space, self.questions[index])
            elif (built := self._build(index, size)) and self._is_small_enough(len(built.classes), size):
                result = built
            elif size <= SAT_SIZES and index not in self._countings:
                result = self._place(index, size, deadline)
            else:
                result = self._count(index, size, deadline)
            if isinstance(result, Skeleton):
                return Answer(self.questions[index], result)
            if result is None:
                heapq.heappop(self._floors)
                self._countings.pop(index, None)
            else:
                heapq.heapreplace(self._floors, (result, index))
        return None

    def drop(self, unwanted: Callable[[Question], bool]) -> None:
        self._floors = sorted(entry for entry in self._floors if not unwanted(self.questions[entry[1]]))

    def narrowed(self, novelty: Novelty) -> "Search":
        """The same search under a demand at least as strict, which keeps the floors valid."""
        return Search(self.space, self.questions, self._scope, novelty, self._floors)

    def _is_small_enough(self, size: int, floor: int) -> bool:
        return size == floor or (self._small_will_do and size <= (self._scope or size))

    def _build(self, index: int, size: int) -> Skeleton | None:
        if index not in self._built:
            is_worth_trying = self._novelty == NO_NOVELTY and size <= MAX_BUILT_SIZE
            most_objects = size + _SLACK
            self._built[index] = (
                build_answer(self.space, self.questions[index], most_objects) if is_worth_trying else None
            )
        return self._built[index]

    def _place(self, index: int, size: int, deadline: Deadline) -> Skeleton | int | None:
        """Returns an answer, or the question's new floor, or None if it has no answer; so does `_count`."""
        from cdevo.solve.sat.circuit import TooHard
        from cdevo.solve.sat.place import Slots

        question = self.questions[index]
        if self._slots is None or index not in self._slots_serve or self._slots_size != size:
            # The questions that have reached this size share one encoding.
            waiting = [
                other
                for floor, other in heapq.nsmallest(_MAX_SHARING, self._floors)
                if floor == size and other not in self._unestimated
            ]
            slice_ = cut(self.space, [self.questions[other] for other in waiting], self._novelty, size)
            if slice_.classes.isdisjoint(question.classes):
                return size + 1
            # Where an answer is known, only the few sizes below it are left to rule out.
            if not suits_sat(slice_, size, len(waiting) * (_KNOWN_ANSWER_FACTOR if self._built.get(index) else 1)):
                return self._count(index, size, deadline)
            self._slots = Slots.open(slice_, size, self._novelty, deadline)
            self._slots_size, self._slots_serve = size, set(waiting)
        try:
            found = self._slots.answer(question, deadline, bursts=2)
        except TooHard:
            return self._count(index, size, deadline)
        return size + 1 if found is None else self._slots.prune(found, question, deadline)

    def _count(self, index: int, size: int, deadline: Deadline) -> Skeleton | int | None:
        from cdevo.solve.counting.count import Counting
        from cdevo.solve.counting.link import link

        question = self.questions[index]
        if index not in self._countings:
            slice_ = cut(self.space, [question], self._novelty)
            self._countings[index] = Counting(slice_, question, self._novelty, self.space.arithmetic_context, deadline)
        counting = self._countings[index]
        if self._counted_sizes.get(index) != size:
            least = counting.least_size(size, self._scope, deadline)
            if least is not None:
                self._counted_sizes[index] = least
            return least
        if size > MAX_OBJECTS:
            raise TooLarge(f"would have at least {size:,} objects, more than the {MAX_OBJECTS:,} that are built")
        result = link(self.space, counting.plan(deadline), question, deadline)
        if isinstance(result, Skeleton):
            return result
        counting.rule_out(result)
        del self._counted_sizes[index]
        return size


def _least_size(space: Space, question: Question) -> int:
    wanted = {question.classes: 1 + question.has_second}
    if question.at_least:
        neighbours = union(hop.others for hop in question.hops)
        wanted[neighbours] = max(question.at_least, wanted.get(neighbours, 0))
    return max(1, question.at_least, space.least_size(wanted))


def suits_sat(slice_: Slice, size: int, questions: int) -> bool:
    variables = sum(len(family.fields) for family in slice_.families) * size**2
    return size <= SAT_SIZES and variables <= _SAT_VARIABLES_PER_QUESTION * questions
