"""Reads an Ecore metamodel."""

import re
from functools import cached_property

from cdevo.diagram.limits import MAX_MULTIPLICITY
from cdevo.diagram.source import Source
from cdevo.diagram.syntax import (
    OPTIONAL,
    AssociationSyntax,
    AttributeSyntax,
    DiagramSyntax,
    EndSyntax,
    Extra,
    Multiplicity,
    TypeReference,
    TypeSyntax,
    words_of,
)
from cdevo.notations.ecore.addresses import Target
from cdevo.notations.ecore.elements import Element
from cdevo.notations.ecore.extras import extras_of, text_of
from cdevo.notations.ecore.resources import Resources
from cdevo.notations.imports.connected import connected_part
from cdevo.notations.sketch.labels import as_role
from cdevo.notations.sketch.type_names import UNTYPED

_ANY_OBJECT = "EObject"
_PRIMITIVES = ["boolean", "byte", "char", "double", "float", "int", "long", "short"]
_SYNONYMS = {f"E{name.capitalize()}": name for name in _PRIMITIVES}
_SYNONYMS |= {
    f"E{name}Object": name for name in ["Boolean", "Byte", "Character", "Double", "Float", "Integer", "Long", "Short"]
}
_SYNONYMS |= {f"E{name}": name for name in ["String", "Date", "BigDecimal", "BigInteger"]} | {"EJavaObject": "Object"}
_CLASS_PARTS = (
    "name",
    "abstract",
    "interface",
    "eSuperTypes",
    "eGenericSuperTypes",
    "eStructuralFeatures",
    "eOperations",
)
_FEATURE_PARTS = ("name", "eType", "eGenericType", "lowerBound", "upperBound", "containment", "eOpposite")


def read_diagram(source: Source) -> DiagramSyntax:
    resources = Resources(source)
    syntax = _Reader(source, resources).syntax()
    if len(resources.classifiers) == len(resources.own.classifiers):
        return syntax
    return connected_part(syntax, [it.name for it in syntax.types if not it.home])


class _Reader:
    def __init__(self, source: Source, resources: Resources) -> None:
        self._source = source
        self._resources = resources
        self._targets = resources.targets
        self._associations: list[AssociationSyntax] = []
        self._extras: list[Extra] = []
        self._warnings: list[tuple[int, str]] = []
        self._paired: set[int] = set()
        self._any_object_at: int | None = None

    def syntax(self) -> DiagramSyntax:
        for prefix, package in self._resources.own.packages:
            place = f"the package {prefix[:-1]}" if prefix else "the root package"
            extras = extras_of(package, ("eClassifiers", "eSubpackages"))
            self._extras += [Extra(f"{aspect} of {place}", text) for aspect, text in extras]
        types = []
        for name, element, _ in self._resources.classifiers:
            assert element
            if not element.name or element.kind not in ("EClass", "EEnum"):
                self._leave_out(name, element)
            else:
                type_ = self._enum(name, element) if element.kind == "EEnum" else self._class(name, element)
                types.append(type_._replace(home=self._resources.home_of(element)))
        if self._any_object_at is not None and all(it.name != _ANY_OBJECT for it in types):
            types.append(
                TypeSyntax(
                    "class", _ANY_OBJECT, "", True, False, (), (), (), (), (), self._any_object_at, universal=True
                )
            )
        extras, associations = tuple(dict.fromkeys(self._extras)), tuple(self._associations)
        words = words_of(types, associations, extras)
        return DiagramSyntax(
            "",
            "",
            (),
            tuple(types),
            associations,
            extras,
            words,
            tuple(self._warnings),
            lenient=True,
            synonyms=_SYNONYMS,
        )

    def _leave_out(self, name: str, element: Element) -> None:
        if self._resources.home_of(element):
            return
        is_data_type = element.kind == "EDataType"
        self._extras.append(
            Extra(f"data type {name}" if is_data_type else "classifier not understood", text_of(element))
        )
        if not is_data_type:
            self._warnings.append(
                (element.offset, "this classifier has no name or no known kind, so it is not compared")
            )

    def _enum(self, name: str, element: Element) -> TypeSyntax:
        literals = [it for it in element.all("eLiterals") if it.name]
        members = [Extra(f"{aspect} of {it.name}", text) for it in literals for aspect, text in extras_of(it, ["name"])]
        members += [Extra("literal without name", text_of(it)) for it in element.all("eLiterals") if not it.name]
        names, offsets = tuple(it.name for it in literals), tuple(it.offset for it in literals)
        extras = extras_of(element, ("name", "eLiterals"))
        return TypeSyntax(
            "enum", name, "", False, False, (), (), names, tuple(members), extras, element.offset, offsets
        )

    def _class(self, name: str, element: Element) -> TypeSyntax:
        parents = [self._reference(it, element) for it in self._targets(element, "eSuperTypes")]
        parents += [self._generic_type(it, element, _ANY_OBJECT) for it in element.all("eGenericSuperTypes")]
        members = [Extra(f"operation {it.name or '?'}", text_of(it)) for it in element.all("eOperations")]
        attributes = []
        for feature in element.all("eStructuralFeatures"):
            if not _is_stored(feature):
                label = (
                    "derived" if feature.flag("derived") else "transient" if feature.flag("transient") else "unknown"
                )
                members.append(Extra(f"{label} feature {feature.name or '?'}", f"{feature.kind} {text_of(feature)}"))
            elif feature.kind == "EAttribute":
                type_, extras = self._type_of(feature, element, UNTYPED), self._extras_of(feature)
                attributes.append(
                    AttributeSyntax(as_role(feature.name), type_, extras, feature.offset, self._bounds(feature))
                )
            elif feature.offset not in self._paired:
                self._add_reference(name, element, feature)
        is_interface = element.flag("interface")
        extras = extras_of(element, _CLASS_PARTS)
        extras += (Extra("abstract", "false"),) if is_interface and not element.flag("abstract") else ()
        return TypeSyntax(
            kind="interface" if is_interface else "class",
            name=name,
            package="",
            abstract=element.flag("abstract") and not is_interface,
            singleton=False,
            supertypes=tuple(parents),
            attributes=tuple(attributes),
            constants=(),
            members=tuple(members),
            extras=extras,
            offset=element.offset,
        )

    def _add_reference(self, owner: str, owner_element: Element, feature: Element) -> None:
        target = self._type_of(feature, owner_element, _ANY_OBJECT)
        far = EndSyntax(target, as_role(feature.name), self._bounds(feature), True, self._extras_of(feature))
        home = _reference_to(owner, feature)
        opposite = self._opposite(feature, owner, target.sought)
        if opposite is None:
            near = EndSyntax(home, None, OPTIONAL if feature.flag("containment") else None, False, ())
            unused = tuple(Extra("opposite", address) for address in feature.addresses("eOpposite"))
            self._associations.append(
                AssociationSyntax(feature.flag("containment"), near, far, "", unused, feature.offset)
            )
            return
        self._paired.add(opposite.offset)
        near = EndSyntax(home, as_role(opposite.name), self._bounds(opposite), True, self._extras_of(opposite))
        contains = feature.flag("containment"), opposite.flag("containment")
        extras = (Extra("containment", "both ways"),) if all(contains) and opposite is not feature else ()
        if contains == (False, True):
            self._associations.append(AssociationSyntax(True, far, near, "", extras, opposite.offset, feature.offset))
        else:
            self._associations.append(
                AssociationSyntax(contains[0], near, far, "", extras, feature.offset, opposite.offset)
            )

    def _opposite(self, feature: Element, owner: str, target: str) -> Element | None:
        """The feature that is the other end of the same association, if there is one that is stored."""
        found = self._declared_opposite(feature) or self._claimed_by.get(feature.offset)
        if not found or not found.element or not _is_stored(found.element) or found.element.kind != "EReference":
            return None
        other = found.element
        back = self._declared_opposite(other)
        fits = found.name == target and self._type_of(other, other, _ANY_OBJECT).sought == owner
        if fits and other.offset not in self._paired and (not back or back.element is feature):
            return other
        self._warnings.append(
            (feature.offset, f"{other.name} does not fit as the opposite of {feature.name}; that is not compared")
        )
        return None

    def _declared_opposite(self, feature: Element) -> Target | None:
        return next(iter(self._targets(feature, "eOpposite")), None)

    @cached_property
    def _claimed_by(self) -> dict[int, Target]:
        """For each feature, one that names it as its opposite."""
        claims = {}
        for name, classifier, _ in self._resources.classifiers:
            for feature in classifier.all("eStructuralFeatures") if classifier else ():
                if (opposite := self._declared_opposite(feature)) and opposite.element:
                    claims[opposite.element.offset] = Target(name, feature)
        return claims

    def _type_of(self, feature: Element, owner: Element, default: str) -> TypeReference:
        if generic := feature.all("eGenericType"):
            return self._generic_type(generic[0], owner, default)
        targets = self._targets(feature, "eType")
        return self._reference(targets[0] if targets else Target(default, None), feature)

    def _generic_type(self, generic: Element, owner: Element, default: str) -> TypeReference:
        """A type parameter stands for its bound."""
        if targets := self._targets(generic, "eClassifier"):
            arguments = tuple(self._argument(it) for it in generic.all("eTypeArguments"))
            return self._reference(targets[0], generic)._replace(arguments=arguments)
        name = self._argument(generic).name
        bounds = [bound for it in owner.all("eTypeParameters") if it.name == name for bound in it.all("eBounds")]
        targets = self._targets(bounds[0], "eClassifier") if bounds else []
        fallback = Target(default if default == _ANY_OBJECT else name, None)
        return self._reference(targets[0] if targets else fallback, generic)

    def _argument(self, generic: Element) -> TypeReference:
        arguments = tuple(self._argument(it) for it in generic.all("eTypeArguments"))
        for target in self._targets(generic, "eClassifier"):
            return _reference_to(target.name, generic)._replace(arguments=arguments)
        for tag, wildcard in (("eUpperBound", "? extends"), ("eLowerBound", "? super")):
            for bound in generic.all(tag):
                return TypeReference(wildcard, (self._argument(bound),), 0, generic.offset)
        parameter = "".join(generic.addresses("eTypeParameter")).rpartition("/")[2]
        return TypeReference(re.sub(r"[^\w$]", "_", parameter) or "?", (), 0, generic.offset)

    def _reference(self, target: Target, user: Element) -> TypeReference:
        if target.name == _ANY_OBJECT and self._any_object_at is None:
            self._any_object_at = user.offset
        if target.file and not self._resources.home_of(user):
            self._extras.append(Extra("referenced file", target.file))
        return _reference_to(target.name, user)

    def _extras_of(self, feature: Element) -> tuple[Extra, ...]:
        extras = extras_of(feature, _FEATURE_PARTS if feature.kind == "EReference" else _FEATURE_PARTS[:5])
        parameters = [it for generic in feature.all("eGenericType") for it in generic.addresses("eTypeParameter")]
        extras += tuple(Extra("type parameter", it.rpartition("/")[2]) for it in parameters)
        upper = feature.attributes.get("upperBound", "")
        return extras + ((Extra("upperBound", upper),) if upper.startswith("-") and upper != "-1" else ())

    def _bounds(self, feature: Element) -> Multiplicity:
        lower, upper = (
            self._number(feature, name, default) for name, default in (("lowerBound", 0), ("upperBound", 1))
        )
        if lower < 0 or 0 <= upper < lower:
            raise self._source.error(f"the lower bound {lower} does not fit the upper bound {upper}", feature.offset)
        return Multiplicity(lower, None if upper < 0 else upper)

    def _number(self, feature: Element, name: str, default: int) -> int:
        text = feature.attributes.get(name, str(default)).strip()
        if not re.fullmatch("[-+]?[0-9]{1,19}", text) or int(text) > MAX_MULTIPLICITY:
            raise self._source.error(
                f"{name} must be a number up to {MAX_MULTIPLICITY:,}, not {text[:30]!r}", feature.offset
            )
        return int(text)


def _reference_to(name: str, user: Element) -> TypeReference:
    """An imported data type is opaque, so only its own name may show."""
    written = name.rpartition("/")[2]
    return TypeReference(written, (), 0, user.offset, name if written != name else "")


def _is_stored(feature: Element) -> bool:
    is_known = feature.kind in ("EAttribute", "EReference") and bool(feature.name)
    return is_known and not feature.flag("derived") and not feature.flag("transient")
