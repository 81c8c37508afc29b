"""Searches the object models without stand-ins first, and then those with them. The open world has one search."""

from collections.abc import Callable, Sequence

from cdevo.semantics.stand_ins import stand_ins_among
from cdevo.solve.budget import Deadline
from cdevo.solve.question import Question
from cdevo.solve.search import Answer, Search
from cdevo.solve.space import Space


class SealedFirst:
    def __init__(
        self, space: Space, questions: Sequence[Question], scope: int | None, *, small_will_do: bool = False
    ) -> None:
        stand_ins = stand_ins_among(space.rules.classes)
        spaces = [space.without(stand_ins), space] if stand_ins and not space.rules.is_open else [space]
        self.searches = [Search(it, questions, scope, small_will_do=small_will_do) for it in spaces]
        """What is left to search, in turn."""

    @property
    def floor(self) -> int:
        return min(search.floor or 1 for search in self.searches)

    @property
    def exhausted(self) -> bool:
        return all(search.exhausted for search in self.searches)

    @property
    def open_questions(self) -> list[Question]:
        """The one that is being worked on comes first."""
        return [it for search in self.searches if not search.exhausted for it in search.open_questions]

    def smallest(self, deadline: Deadline, unwanted: Callable[[Question], bool] | None = None) -> Answer | None:
        while (answer := self.searches[0].smallest(deadline, unwanted)) is None and len(self.searches) > 1:
            del self.searches[0]
        return answer

    def drop(self, unwanted: Callable[[Question], bool]) -> None:
        for search in self.searches:
            search.drop(unwanted)
