"""All that `cdevo check` finds out about one file."""

from functools import lru_cache
from typing import Any, NamedTuple

from cdevo.check.classes import Survey, survey
from cdevo.check.instance import InstanceFinding, check_instances
from cdevo.diagram.imports import file_of, imported_paths
from cdevo.diagram.model import DiagramWarning
from cdevo.diagram.source import Source
from cdevo.diff.options import Options
from cdevo.semantics.flatten import flatten
from cdevo.semantics.rules import Rules
from cdevo.semantics.warnings import find_warnings
from cdevo.solve.budget import Deadline
from cdevo.versions.version import Version


class Findings(NamedTuple):
    rules: Rules
    version: Version
    warnings: list[DiagramWarning]
    classes: Survey | None
    """None when instances were asked about instead."""
    instances: list[InstanceFinding]
    world: str

    @property
    def passed(self) -> bool:
        if self.classes and (self.classes.impossible or self.classes.undecided):
            return False
        return not any(instance.objections for instance in self.instances)

    def text_of(self, line: int) -> str:
        contents = {file.name: file.content for file in self.version.imports.files}
        return _lines_of(contents.get(file_of(line), self.version.content))[line - 1]

    def to_dict(self) -> dict[str, Any]:
        path = self.rules.diagram.path
        classes = self.classes and {
            "possible": self.classes.possible,
            "impossible": [
                {
                    "class": name,
                    "lines": list(lines),
                    **({"paths": [file_of(it, path) for it in lines]} if any(map(file_of, lines)) else {}),
                    "missing_subclasses": list(missing),
                }
                for name, lines, missing in self.classes.impossible
            ],
            "undecided": self.classes.undecided,
        }
        instances = [
            {
                "name": name,
                "allowed": not objections,
                "reasons": [objection._asdict() | imported_paths(path=objection.line) for objection in objections],
            }
            for name, objections in self.instances
        ]
        warnings = [warning.located(path) for warning in self.warnings]
        return {
            "path": path,
            "error": None,
            "warnings": warnings,
            "classes": classes,
            "instances": instances,
            "world": self.world,
        }


def check_file(version: Version, instance: str | None, options: Options) -> Findings:
    rules = flatten(version.diagram(), options.abstract)
    return Findings(
        rules,
        version,
        find_warnings(rules),
        None if instance else survey(rules, Deadline(options.timeout)),
        check_instances(rules.diagram, instance, options.abstract, options.world) if instance else [],
        options.world if instance else "sealed",
    )


@lru_cache(maxsize=8)
def _lines_of(content: bytes) -> list[str]:
    return Source(content, "").text.split("\n")
