"""A metamodel's file and the files that it reaches."""

import posixpath
import re
from bisect import bisect_right
from typing import NamedTuple
from urllib.parse import unquote

from cdevo.diagram.source import Source
from cdevo.errors import ForeignFileError
from cdevo.notations.ecore.addresses import Addresses, Target
from cdevo.notations.ecore.elements import Element, read_xml


class _Resource(NamedTuple):
    path: str
    start: int
    addresses: Addresses


class Resources:
    def __init__(self, source: Source) -> None:
        self._imports = source.imports
        self.own = Addresses(_packages(source), source.path)
        self._by_path = {"": _Resource("", 0, self.own)}
        for file in dict.fromkeys(file for file in source.imports.values() if file.path):
            opened = source.open(file)
            home = re.sub(r"[^\w$]", "_", posixpath.splitext(posixpath.basename(file.path))[0])
            while any(it.addresses.home == home for it in self._by_path.values()):
                home += "_"
            try:
                addresses = Addresses(_packages(opened), file.path, home)
            except ForeignFileError:
                continue
            self._by_path[file.path] = _Resource(file.path, opened.start, addresses)
        self._in_order = list(self._by_path.values())
        self.classifiers = [target for it in self._in_order for target in it.addresses.classifiers]

    def home_of(self, element: Element) -> str:
        return self._holding(element).addresses.home

    def targets(self, element: Element, feature: str) -> list[Target]:
        """What a reference feature of an element points to."""
        resource = self._holding(element)
        return [self._find(resource, address) for address in element.addresses(feature)]

    def _find(self, resource: _Resource, address: str) -> Target:
        written, _, fragment = map(unquote, address.rpartition("#"))
        file = self._imports.get((resource.path, written))
        other = self._by_path.get(file.path) if file else None
        return (other.addresses.at(fragment) if other else None) or resource.addresses.find(address)

    def _holding(self, element: Element) -> _Resource:
        return self._in_order[bisect_right(self._in_order, element.offset, key=lambda it: it.start) - 1]


def _packages(source: Source) -> list[Element]:
    document = read_xml(source)
    roots = [it for it in (document.children if document.kind == "XMI" else [document]) if it.kind == "EPackage"]
    if not roots:
        raise ForeignFileError(f"this is XML with the root {document.tag[:60]}, not an Ecore package", source.path)
    return roots
