"""Finds, for one direction, which edits show in a witness, and proves that the others show in none."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from cdevo.diagram.renaming import Renaming
from cdevo.diff.ask import open_questions
from cdevo.diff.causes import Causes
from cdevo.diff.changes.blame import Blame, Blamed
from cdevo.diff.changes.edits import Edit, Edits
from cdevo.diff.contest import Contest
from cdevo.diff.result import OTHER, Side, Status, Witness
from cdevo.diff.witnessing import Witnesses
from cdevo.semantics.fields import union
from cdevo.semantics.rules import Classes
from cdevo.solve.budget import Deadline, OutOfTime, TooLarge
from cdevo.solve.fill import fill
from cdevo.solve.possibility import proved_impossible
from cdevo.solve.question import Question
from cdevo.solve.worlds import SealedFirst


class EffectSearch:
    def __init__(self, edits: Edits, contest: Contest, side: Side, scope: int | None) -> None:
        """`side` is the forbidding one."""
        self._edits = edits
        self._contest = contest
        self._allowing, self._forbidding, self._opposite = contest
        self._side = side
        self._scope = scope
        self.blame = Blame(edits, self._allowing.rules, self._forbidding, side)
        self._questions: dict[Question, set[Edit]] = {}
        self._search: SealedFirst | None = None
        self._promising: set[Question] = set()
        self._answered: set[Edit] = set()
        self._too_large: set[Edit] = set()
        self._is_empty = False
        self.shown: dict[Edit, tuple[Witness, Blamed]] = {}
        """For each edit, the witness that shows the fewest others with it."""

    @property
    def status(self) -> Status:
        return "found" if self.shown else "unknown" if self.open_edits else "none"

    @property
    def open_edits(self) -> set[Edit]:
        """Those that are neither shown nor ruled out."""
        if self._is_empty:
            return set()
        if self._search is None:
            return set(self._edits.all) - self.shown.keys()
        asked = (self._questions[question] for question in self._search.open_questions)
        return self._too_large.union(*asked) - self.shown.keys()

    def know_empty(self) -> None:
        self._is_empty = True

    def record(self, witness: Witness, blamed: Blamed) -> None:
        for edit in blamed:
            if edit not in self.shown or len(blamed) < len(self.shown[edit][1]):
                self.shown[edit] = witness, blamed

    def run(self, deadline: Deadline, *, just_one: bool = False) -> None:
        """Can be called again after time has run out."""
        try:
            while not self._is_empty and not (just_one and self.shown) and self._find_next(deadline):
                pass
        except OutOfTime:
            return

    def made_impossible(self, deadline: Deadline) -> tuple[list[str], Witness | None]:
        """The classes that have objects here and can have none in the other version, and a witness with one."""
        ours, theirs = self._allowing, self._opposite
        if not self.shown:
            return [], None
        shared = ours.viable & self._contest.shared
        suspects = proved_impossible(
            theirs, shared & (theirs.dependents(self._with_changed_links()) | shared - theirs.viable), deadline
        )
        search = SealedFirst(
            ours, [Question(frozenset([name])) for name in sorted(suspects)], self._scope, small_will_do=True
        )
        possible: set[str] = set()
        tried: set[str] = set()
        first = None
        try:
            while suspects and (answer := search.smallest(deadline)):
                model = fill(ours, answer.skeleton, answer.question)
                tried.update(answer.skeleton.classes)
                # In the open world, an object with several types can rescue a class.
                if not self._forbidding.is_open or self._witnesses.is_witness(model):
                    witness = self._witnesses.make(model)
                    first = first or witness
                    possible.update(answer.skeleton.classes)
                search.drop(lambda question: question.classes <= tried)
        except TooLarge:
            pass
        return [name for name in theirs.rules.diagram.types if name in suspects and name in possible], first

    def _with_changed_links(self) -> Classes:
        """Values cannot make a class impossible, except in the ways that plain propagation sees."""
        shown = [question for question, edits in self._questions.items() if not edits.isdisjoint(self.shown)]
        holds_objects = {field.role for field in self._opposite.object_fields}
        linked = [it for it in shown if not it.contents or it.contents.role in holds_objects]
        classes = union(question.classes for question in linked)
        # A class that is gone may have been the only way to meet some bound.
        for rule in self._allowing.rules.all_fields() if self.blame.gone else ():
            if rule.holds_objects and not self.blame.gone.isdisjoint(rule.owners | rule.targets):
                classes |= rule.owners | rule.targets
        return classes

    def _find_next(self, deadline: Deadline) -> bool:
        if self._search is None:
            self._questions = self._ask(deadline)
            self._search = SealedFirst(self._allowing, list(self._questions), self._scope, small_will_do=True)
            self._promising = _about_one_edit_alone(self._questions)
        search = self._search
        try:
            answer = search.smallest(deadline, self._is_settled)
            model = answer and fill(self._allowing, answer.skeleton, answer.question)
        except TooLarge:
            culprit = search.open_questions[0]
            self._too_large |= self._questions[culprit]
            search.drop(lambda question: question == culprit)
            return True
        if answer and model:
            sought = sorted(self._questions[answer.question], key=self._edits.positions.__getitem__)
            self._answered.update(sought)
            self.record(self._witnesses.make(model), tuple(dict.fromkeys([*sought, *self.blame.shown_by(model)])))
        return answer is not None

    def _is_settled(self, question: Question) -> bool:
        """An edit that has only been seen beside others gets one try at a witness of its own."""
        edits = self._questions[question]
        if not edits <= self.shown.keys():
            return False
        wants_own_witness = any(len(self.shown[it][1]) > 1 and it not in self._answered for it in edits)
        return not (wants_own_witness and question in self._promising)

    def _ask(self, deadline: Deadline) -> dict[Question, set[Edit]]:
        traced = open_questions(self._allowing, self.blame, deadline)
        questions = {question: {edit for blamed in every for edit in blamed} for question, every in traced.items()}
        for classes, edits in self._only_on_gone_classes():
            questions.setdefault(Question(classes), set()).update(edits)
        return questions

    def _only_on_gone_classes(self) -> Iterable[tuple[Classes, list[Edit]]]:
        """A member that only one version has shows in any object that has it, even if its class is new too."""
        for rule in self._allowing.rules.all_fields() if self.blame.gone else ():
            if rule.owners and rule.owners <= self.blame.gone:
                touches = self._edits.of_member.get((OTHER[self._side], rule.declaration), ())
                if edits := [
                    it.edit for it in touches if it.aspect == "whole" and not it.edit.kind.startswith("class")
                ]:
                    yield rule.owners, edits

    @cached_property
    def _witnesses(self) -> Witnesses:
        return Witnesses(Causes(self._allowing.rules, self._forbidding, Renaming()), self._forbidding, self._side)


def _about_one_edit_alone(questions: dict[Question, set[Edit]]) -> set[Question]:
    """The questions about classes that no other edit concerns."""
    edits_by_class: dict[str, set[Edit]] = defaultdict(set)
    for question, edits in questions.items():
        for name in question.classes:
            edits_by_class[name] |= edits
    return {it for it in questions if all(len(edits_by_class[name]) == 1 for name in it.classes)}
