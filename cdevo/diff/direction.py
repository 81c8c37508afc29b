"""One direction of a comparison: the object models that one version allows and the other does not."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from cdevo.diff.ask import open_questions
from cdevo.diff.causes import Cause, Causes
from cdevo.diff.options import Options
from cdevo.diff.reasons import find_reasons, impossibility
from cdevo.diff.result import Direction, Reason, Side, Witness
from cdevo.semantics.checker import allows
from cdevo.semantics.compartments import as_written
from cdevo.semantics.fields import union
from cdevo.semantics.objects import ObjectModel
from cdevo.semantics.qualifiers import roles_for_one_key
from cdevo.semantics.rules import Classes
from cdevo.semantics.stand_ins import stand_ins_among
from cdevo.solve.budget import Deadline, OutOfTime, TooLarge
from cdevo.solve.fill import fill
from cdevo.solve.possibility import proved_impossible
from cdevo.solve.question import Question
from cdevo.solve.search import Answer, Search
from cdevo.solve.space import Space


class DirectionSearch:
    """Call `decide` until `decided` or the time is up, then `finish`."""

    def __init__(self, allowing: Space, forbidding: Space, forbidding_version: Side, options: Options) -> None:
        self._allowing = allowing
        self._forbidding = forbidding
        self._version = forbidding_version
        self._options = options
        self._causes = Causes(allowing.rules, forbidding.rules, options.abstract)
        self._questions: dict[Question, list[Cause]] = {}
        self._searches = [Search(allowing, [])]
        """What is left to search, in turn. Witnesses without stand-ins come first."""
        self._first: tuple[Answer, Witness] | None = None
        self._too_large: str | None = None
        self._shown: set[Cause] = set()
        self.decided = False

    @cached_property
    def affected(self) -> Classes:
        """The classes whose rules the two versions disagree on."""
        local = [question for question in self._questions if not question.absent]
        return union(question.classes for question in local) - self._causes.gone

    def decide(self, deadline: Deadline) -> None:
        if self.decided:
            return
        try:
            if not self._questions:
                self._questions = open_questions(self._allowing, self._causes, deadline)
                self._searches = [Search(it, list(self._questions), self._options.scope) for it in self._spaces()]
            if answer := self._smallest(deadline):
                self._first = answer, self._filled_witness(answer, deadline)
        except OutOfTime:
            return
        except TooLarge as error:
            self._too_large = f"a witness, if there is one, {error}"
        self.decided = True

    def finish(self, deadline: Deadline) -> Direction:
        if not self.decided:
            floor = min(search.floor or 1 for search in self._searches)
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

    def _spaces(self) -> list[Space]:
        rules = self._allowing.rules
        stand_ins = stand_ins_among(rules.classes)
        return [Space(rules, without=stand_ins), self._allowing] if stand_ins else [self._allowing]

    def _smallest(self, deadline: Deadline) -> Answer | None:
        while (answer := self._searches[0].smallest(deadline)) is None and len(self._searches) > 1:
            del self._searches[0]
        return answer

    def _further(self, first: Answer, deadline: Deadline) -> Iterator[Witness]:
        answers: Iterator[Answer]
        if self._options.filter == "none":
            from cdevo.diff.enumeration import distinct_models

            return (self._witness(model, None, deadline) for model in distinct_models(self._searches, first, deadline))
        if self._options.filter == "reason":
            answers = self._answers_with_new_causes(deadline)
        else:
            from cdevo.diff.filters import novel_answers

            answers = novel_answers(self._options.filter, self._searches, first, deadline)
        return (self._filled_witness(answer, deadline) for answer in answers)

    def _answers_with_new_causes(self, deadline: Deadline) -> Iterator[Answer]:
        while self._may_have_more() and (answer := self._smallest(deadline)):
            yield answer

    def _may_have_more(self) -> bool:
        if self._options.filter == "reason":
            for search in self._searches:
                search.drop(lambda question: self._shown.issuperset(self._questions[question]))
        return not all(search.exhausted for search in self._searches)

    def _filled_witness(self, answer: Answer, deadline: Deadline) -> Witness:
        return self._witness(fill(self._allowing, answer.skeleton, answer.question), answer, deadline)

    def _witness(self, model: ObjectModel, answer: Answer | None, deadline: Deadline) -> Witness:
        deadline.check()
        if not allows(self._allowing.rules, model) or allows(self._forbidding.rules, model):
            raise AssertionError("the checker rejects a witness that the search found")
        deadline.check()
        reasons = find_reasons(self._causes, model, self._version)
        sought = self._questions[answer.question] if answer else []

        def new_and_sought_first(cause: Cause) -> tuple[bool, bool]:
            return cause in self._shown, cause not in sought

        ranked = sorted(reasons, key=new_and_sought_first)
        self._shown.update(reasons, sought)
        offenders = dict.fromkeys(name for cause in ranked for name in reasons[cause].objects)
        rank = {name: index for index, name in enumerate(offenders)}
        model = as_written(model)
        objects = sorted(model.objects, key=lambda item: rank.get(item.id, len(rank)))
        return Witness(
            objects=tuple(objects),
            links=model.links,
            reasons=tuple(reasons[cause] for cause in ranked),
            mirrored_roles=self._mirrored(model),
            one_key_roles=roles_for_one_key(self._allowing.rules.diagram),
        )

    def _mirrored(self, model: ObjectModel) -> tuple[tuple[str, str], ...]:
        class_of = {item.id: item.class_name for item in model.objects}
        used = {(class_of[link.source], link.role) for link in model.links}
        pairs = {
            (field.role, opposite.role)
            for field, opposite in self._allowing.rules.mirrors
            if any(role == field.role and name in field.owners for name, role in used)
        }
        return tuple(sorted(pairs))

    def _made_impossible(self, witnesses: list[Witness], deadline: Deadline) -> Classes:
        seen = frozenset(item.class_name for witness in witnesses for item in witness.objects) - self._causes.gone
        size = max(len(witness.objects) for witness in witnesses)
        suspects = proved_impossible(self._forbidding, seen | (self.affected & self._allowing.viable), deadline, size)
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
        return impossibility(self._forbidding.rules.diagram.types[name], self._version)
