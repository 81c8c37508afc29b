"""The options of a comparison. A field of `Options` reaches every command, the Python API and the cache's key."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])


class Usage(NamedTuple):
    """How people give an option, and what they may give."""

    flags: tuple[str, ...]
    noun: str
    help: str
    choices: tuple[str, ...] = ()
    least: int = 0
    """For a number."""
    metavar: str | None = None


def _option(default: Any, *flags: str, **usage: Any) -> Any:
    return field(default=default, metadata={"usage": Usage(flags, **usage)})


@dataclass(frozen=True)
class Options:
    scope: int | None = _option(
        None,
        "-k",
        "--scope",
        noun="the scope",
        help="Look only at object models of up to N objects, not at all sizes.",
        least=1,
        metavar="N",
    )
    witnesses: int = _option(
        3, "--witnesses", noun="the number of witnesses", help="Show at most N per direction.", least=1, metavar="N"
    )
    filter: str = _option(
        "reason",
        "--filter",
        noun="the filter",
        help="What a further witness must show. reason: a cause not shown yet. none: any other shape. "
        "nnc: an object of a new class. nna: a link of a new association. nnca: either. "
        "classes: another set of classes.",
        choices=("reason", "none", "nnc", "nna", "nnca", "classes"),
    )
    abstract: str | None = _option(
        None,
        "--abstract",
        noun="the abstraction",
        help="Ignore attributes whose values are not objects.",
        choices=("attributes",),
    )
    timeout: float = _option(
        30.0, "--timeout", noun="the timeout", help="The budget for one comparison.", metavar="SECONDS"
    )
    world: str = _option(
        "closed",
        "--world",
        noun="the world",
        help="closed: an abstract type with no subclass has one elsewhere. sealed: only declared classes exist. "
        "open: a diagram describes only a part, and constrains only what it names.",
        choices=("closed", "sealed", "open"),
    )

    def __post_init__(self) -> None:
        for name, usage in USAGES.items():
            value = getattr(self, name)
            if value is None and getattr(Options, name) is None:
                continue
            if usage.choices and value not in usage.choices:
                raise ValueError(f"{usage.noun} must be one of {', '.join(usage.choices)}")
            if not usage.choices and not value >= usage.least:
                raise ValueError(f"{usage.noun} must be at least {usage.least}")


USAGES: dict[str, Usage] = {it.name: it.metadata["usage"] for it in fields(Options)}


def options_from_keywords(k: int | None, keywords: dict[str, Any]) -> Options:
    """For the Python API, where `k` is the paper's name for the scope and None means the default."""
    if unknown := keywords.keys() - USAGES.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    given = {name: value for name, value in keywords.items() if value is not None}
    if k is not None and given.setdefault("scope", k) != k:
        raise ValueError("k and scope are the same setting; give only one")
    return Options(**given)


def takes_option_keywords(function: Function) -> Function:
    """Makes `help` and editors show the options in place of the function's `**options`."""
    signature = inspect.signature(function)
    *named, _ = signature.parameters.values()
    keywords = [
        inspect.Parameter(it.name, inspect.Parameter.KEYWORD_ONLY, default=it.default, annotation=it.type)
        for it in fields(Options)
    ]
    function.__signature__ = signature.replace(parameters=[*named, *keywords])  # type: ignore[attr-defined]
    return function
