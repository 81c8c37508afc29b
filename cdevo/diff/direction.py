"""One direction of a comparison: the object models that one version allows and the other does not."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from cdevo.diagram.renaming import Renaming
from cdevo.diff.ask import open_questions
from cdevo.diff.causes import Cause, Causes
from cdevo.diff.contest import Contest
from cdevo.diff.options import Options
from cdevo.diff.reasons import impossibility
from cdevo.diff.result import Direction, Reason, Side, Witness
from cdevo.diff.witnessing import Witnesses
from cdevo.semantics.fields import union
from cdevo.semantics.rules import Classes
from cdevo.solve.budget import Deadline, OutOfTime, TooLarge
from cdevo.solve.fill import fill
from cdevo.solve.possibility import proved_impossible
from cdevo.solve.question import Question
from cdevo.solve.search import Answer
from cdevo.solve.worlds import SealedFirst


class DirectionSearch:
    """Call `decide` until `decided` or the time is up, then `finish`."""

    def __init__(self, contest: Contest, side: Side, renaming: Renaming, options: Options) -> None:
        """`side` is the forbidding one, and `renaming` leads to its names."""
        allowing, forbidding, self._opposite = contest
        self._contest = contest
        self._allowing = allowing
        self._side = side
        self._options = options
        self._causes = Causes(allowing.rules, forbidding, renaming)
        self.witnesses = Witnesses(self._causes, forbidding, side)
        self._questions: dict[Question, list[Cause]] = {}
        self._search = SealedFirst(allowing, [], None)
        self._first: tuple[Answer, Witness] | None = None
        self._too_large: str | None = None
        self.decided = False

    @cached_property
    def affected(self) -> Classes:
        """The classes whose rules the two versions disagree on."""
        local = [question for question in self._questions if not question.absent]
        return union(question.classes for question in local) - self._causes.gone

    @property
    def is_empty(self) -> bool:
        return self.decided and not self._first and not self._too_large

    def decide(self, deadline: Deadline) -> None:
        if self.decided:
            return
        try:
            if not self._questions:
                self._questions = open_questions(self._allowing, self._causes, deadline)
                self._search = SealedFirst(self._allowing, list(self._questions), self._options.scope)
            if answer := self._search.smallest(deadline):
                self._first = answer, self._filled_witness(answer, deadline)
        except OutOfTime:
            return
        except TooLarge as error:
            self._too_large = f"a witness, if there is one, {error}"
        self.decided = True

    def finish(self, deadline: Deadline) -> Direction:
        if not self.decided:
            floor = self._search.floor
            known = f"; there is no witness of fewer than {floor:,} objects" if floor > 1 else ""
            return Direction("unknown", note=f"the time limit of {self._options.timeout:g} s ran out{known}")
        if self._too_large:
            return Direction("unknown", note=self._too_large)
        if self._first is None:
            return Direction("none" if self._options.scope is None else "none-within-scope")
        witnesses = [self._first[1]]
        impossible: Classes = frozenset()
        try:
            further = self._further(self._first[0], deadline)
            while len(witnesses) < self._options.witnesses and (witness := next(further, None)):
                witnesses.append(witness)
            impossible = self._made_impossible(witnesses, deadline)
        except OutOfTime:
            return Direction("found", tuple(witnesses), True, "the time limit ended the search for more")
        except TooLarge as error:
            return Direction("found", tuple(witnesses), True, f"a further witness {error}")
        more = len(witnesses) == self._options.witnesses and self._may_have_more()
        explained = tuple(self._with_impossible(witness, impossible) for witness in witnesses)
        return Direction("found", explained, more, None, tuple(map(self._impossibility, sorted(impossible))))

    def _further(self, first: Answer, deadline: Deadline) -> Iterator[Witness]:
        answers: Iterator[Answer]
        if self._options.filter == "none":
            from cdevo.diff.enumeration import distinct_models

            return map(self.witnesses.make, distinct_models(self._search.searches, first, deadline))
        if self._options.filter == "reason":
            answers = self._answers_with_new_causes(deadline)
        else:
            from cdevo.diff.filters import novel_answers

            answers = novel_answers(self._options.filter, self._search.searches, first, deadline)
        return (self._filled_witness(answer, deadline) for answer in answers)

    def _answers_with_new_causes(self, deadline: Deadline) -> Iterator[Answer]:
        while self._may_have_more() and (answer := self._search.smallest(deadline)):
            yield answer

    def _may_have_more(self) -> bool:
        if self._options.filter == "reason":
            self._search.drop(lambda question: self.witnesses.shown.issuperset(self._questions[question]))
        return not self._search.exhausted

    def _filled_witness(self, answer: Answer, deadline: Deadline) -> Witness:
        model = fill(self._allowing, answer.skeleton, answer.question)
        deadline.check()
        return self.witnesses.make(model, self._questions[answer.question])

    def _made_impossible(self, witnesses: list[Witness], deadline: Deadline) -> Classes:
        seen = frozenset(item.class_name for witness in witnesses for item in witness.objects)
        size = max(len(witness.objects) for witness in witnesses)
        candidates = (seen | (self.affected & self._allowing.viable)) & self._contest.shared
        suspects = proved_impossible(self._opposite, candidates, deadline, size)
        return suspects - proved_impossible(self._allowing, suspects - seen, deadline)

    def _with_impossible(self, witness: Witness, impossible: Classes) -> Witness:
        present = [name for name in dict.fromkeys(item.class_name for item in witness.objects) if name in impossible]
        leading = [
            replace(
                self._impossibility(name),
                objects=tuple(it.id for it in witness.objects if it.class_name == name),
            )
            for name in present[:1]
        ]
        return replace(witness, reasons=(*leading, *witness.reasons))

    def _impossibility(self, name: str) -> Reason:
        return impossibility(self._contest.forbidding.diagram.types[name], self._side)
