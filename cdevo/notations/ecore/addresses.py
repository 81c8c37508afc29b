"""Finds what an address such as `#//sub/Order/lines` points to in one file."""

import posixpath
import re
from collections import Counter
from typing import NamedTuple
from urllib.parse import unquote

from cdevo.notations.ecore.elements import Element
from cdevo.notations.imports.connected import draft_name

_ECORE = re.compile(r"^https?://www\.eclipse\.org/emf/2002/Ecore$|org\.eclipse\.emf\.ecore/model/Ecore\.ecore$")


class Target(NamedTuple):
    name: str
    """A classifier's identity, or what stands for one that is not in this file."""
    element: Element | None
    """The classifier itself, or one of its features."""
    file: str = ""


class Addresses:
    def __init__(self, roots: list[Element], path: str, home: str = "") -> None:
        """`home` names the file, if it is an imported one."""
        self.home = home
        self.classifiers: list[Target] = []
        self.packages: list[tuple[str, Element]] = []
        self._by_fragment: dict[str, Target] = {}
        self._own_addresses = {"", posixpath.basename(path), f"./{posixpath.basename(path)}"}
        names = Counter(it.name for root in roots for it in root.all("eClassifiers"))
        needs_root_names = len(roots) > 1 and max(names.values(), default=0) > 1
        for number, root in enumerate(roots):
            self._own_addresses.add(root.attributes.get("nsURI", ""))
            fragments = [f"/{number}", *(["/"] if number == 0 else [])]
            self._add_package(root, draft_name(home, f"{root.name}." if needs_root_names else ""), fragments)

    def at(self, fragment: str) -> Target | None:
        return self._by_fragment.get(fragment)

    def find(self, address: str) -> Target:
        file, _, fragment = map(unquote, address.rpartition("#"))
        if file in self._own_addresses and fragment in self._by_fragment:
            return self._by_fragment[fragment]
        name = re.sub(r"[^\w$]", "_", fragment.rpartition("/")[2]) or "_"
        if _ECORE.search(file) or not file:
            return Target(name, None)
        stem = re.sub(r"[^\w$]", "_", posixpath.splitext(posixpath.basename(file.rstrip("/")))[0]) or "_"
        packages = [re.sub(r"[^\w$]", "_", it) for it in fragment.split("/")[2:-1] if it]
        return Target(".".join([stem, *packages, name]), None, file)

    def _add_package(self, package: Element, prefix: str, fragments: list[str]) -> None:
        self.packages.append((prefix, package))
        for index, classifier in enumerate(package.all("eClassifiers")):
            target = Target(prefix + classifier.name, classifier)
            self.classifiers.append(target)
            own = _below(fragments, classifier, f"@eClassifiers.{index}")
            self._add(target, [*own, classifier.name])
            for position, feature in enumerate(classifier.all("eStructuralFeatures")):
                self._add(Target(target.name, feature), _below(own, feature, f"@eStructuralFeatures.{position}"))
        for index, inner in enumerate(package.all("eSubpackages")):
            self._add_package(inner, f"{prefix}{inner.name}.", _below(fragments, inner, f"@eSubpackages.{index}")[:4])

    def _add(self, target: Target, fragments: list[str]) -> None:
        identifier = target.element.attributes.get("xmi:id") if target.element else None
        for fragment in [*fragments, *([identifier] if identifier else [])]:
            self._by_fragment.setdefault(fragment, target)


def _below(fragments: list[str], element: Element, position: str) -> list[str]:
    """An address names all its steps, or numbers them all."""
    named = [f"{it}/{element.name}" for it in fragments if "@" not in it]
    return named + [f"{it}/{position}" for it in fragments if "@" in it or it.count("/") == 1]
