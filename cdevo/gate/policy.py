"""The rules for each path: the repository's settings and the command line together."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from cdevo.diff.options import Options
from cdevo.gate.globs import matches
from cdevo.gate.settings import OPTION_KEYS, Settings
from cdevo.notations.table import FIRST_SUFFIXES, SUFFIXES, is_diagram_path
from cdevo.versions.allowing import allowed_verdicts, passes, still_to_allow
from cdevo.versions.outcome import Outcome


class Ruling(NamedTuple):
    outcome: Outcome
    blocked: bool
    to_allow: tuple[str, ...] = ()
    """The least that would let it pass."""
    undeclared: Mapping[str, tuple[str, ...]] = {}
    """On a branch: the commits that neither the policy nor their own trailer covers, and what each lacks."""

    def to_dict(self) -> dict[str, Any]:
        return self.outcome.to_dict() | {"blocked": self.blocked, "remark": self.outcome.remark or None}


class Policy(NamedTuple):
    settings: Settings = Settings()
    flags: Mapping[str, Any] = {}
    """The comparison options that the command line gives."""
    allowed: frozenset[str] = frozenset(["equivalent"])
    excluded: Sequence[str] = ()
    all_notations: bool = True

    @property
    def suffixes(self) -> tuple[str, ...]:
        return SUFFIXES if self.all_notations or self.settings.any_all_notations else FIRST_SUFFIXES

    def options_for(self, path: str) -> Options:
        set_there = {key: value for key, value in self.settings.at(path).items() if key in OPTION_KEYS}
        return Options(**{**set_there, **self.flags})

    def allowed_for(self, *paths: str) -> frozenset[str]:
        """A renamed file is held to the rules of both its names."""
        each = [allowed_verdicts(self.settings.at(path).get("allow", [])) for path in paths]
        return self.allowed | frozenset.intersection(*each)

    def covers(self, path: str) -> bool:
        set_there = self.settings.at(path)
        is_gated = self.all_notations or set_there.get("all_notations") or is_diagram_path(path, FIRST_SUFFIXES)
        return bool(is_gated) and not matches(path, [*self.excluded, *set_there.get("exclude", [])])

    def rule_on(self, outcome: Outcome, declared: frozenset[str]) -> Ruling:
        """`declared` is what the author said of this one commit. Only that lets a stray merge pass."""
        allowed = declared | {"equivalent"}
        if not outcome.is_stray_merge:
            allowed |= self.allowed_for(outcome.path, outcome.renamed_from or outcome.path)
        if passes(outcome, allowed):
            return Ruling(outcome, False)
        return Ruling(outcome, True, tuple(still_to_allow(outcome, allowed)))
