"""The settings of a comparison."""

from typing import NamedTuple

FILTERS = ("reason", "none", "nnc", "nna", "nnca", "classes")
ABSTRACTIONS = ("attributes",)
WORLDS = ("closed", "sealed")
DEFAULT_WORLD = "closed"
DEFAULT_WITNESSES = 3
DEFAULT_TIMEOUT = 30.0


class Options(NamedTuple):
    scope: int | None = None
    witnesses: int = DEFAULT_WITNESSES
    filter: str = "reason"
    abstract: str | None = None
    timeout: float = DEFAULT_TIMEOUT
    world: str = DEFAULT_WORLD

    def validated(self) -> "Options":
        if self.scope is not None and self.scope < 1:
            raise ValueError("the scope must be at least 1")
        if self.witnesses < 1:
            raise ValueError("the number of witnesses must be at least 1")
        if self.filter not in FILTERS:
            raise ValueError(f"the filter must be one of {', '.join(FILTERS)}")
        if self.abstract not in (None, *ABSTRACTIONS):
            raise ValueError(f"the abstraction must be {' or '.join(ABSTRACTIONS)}")
        if self.world not in WORLDS:
            raise ValueError(f"the world must be one of {', '.join(WORLDS)}")
        if not self.timeout >= 0:
            raise ValueError("the timeout must be 0 seconds or more")
        return self


def options_from_keywords(
    k: int | None,
    scope: int | None,
    witnesses: int,
    filter: str,
    abstract: str | None,
    timeout: float | None,
    world: str,
) -> Options:
    if k is not None and scope is not None and k != scope:
        raise ValueError("k and scope are the same setting; give only one")
    budget = DEFAULT_TIMEOUT if timeout is None else timeout
    return Options(scope if k is None else k, witnesses, filter, abstract, budget, world).validated()
