"""What a metamodel says that constrains no object model."""

from collections.abc import Collection, Iterator

from cdevo.diagram.syntax import Extra
from cdevo.notations.ecore.elements import Element

_DEFAULTS = dict.fromkeys(["ordered", "unique", "changeable", "resolveProxies", "serializable"], "true")
_DEFAULTS |= dict.fromkeys(["volatile", "transient", "unsettable", "derived", "iD", "abstract", "interface"], "false")
_DEFAULTS |= {"containment": "false", "lowerBound": "0", "upperBound": "1"}


def extras_of(element: Element, read: Collection[str]) -> tuple[Extra, ...]:
    """All its attributes and children but those that were `read`."""
    extras = [Extra(name, value) for name, value in _settings(element) if name not in read]
    for child in element.children:
        if child.tag not in read and (text := text_of(child)):
            extras.append(Extra("annotation" if child.tag == "eAnnotations" else child.tag, text))
    return tuple(extras)


def text_of(element: Element) -> str:
    """In one form, whatever the layout. Empty for documentation, which is comment."""
    is_documentation = element.attributes.get("key", "").lower() == "documentation"
    if is_documentation or element.attributes.get("source", "").lower().endswith("documentation"):
        return ""
    inner = [text for child in element.children if (text := text_of(child))]
    if element.tag == "eAnnotations" and element.children and not inner:
        return ""
    if element.tag == "details":
        return f"{element.attributes.get('key', '')}: {' '.join(element.attributes.get('value', '').split())}"
    settings = [f"{name}={_short(value)}" for name, value in _settings(element) if name != "name"]
    # What people wrote comes first, because a long text is cut short where it is listed.
    return " ".join(filter(None, [element.name, f"({'; '.join(inner)})" if inner else "", *settings])) or element.tag


def _settings(element: Element) -> Iterator[tuple[str, str]]:
    for name, value in sorted(element.attributes.items()):
        if not name.startswith(("xmi:", "xmlns", "xsi:")) and _DEFAULTS.get(name) != value:
            yield name, value


def _short(value: str) -> str:
    return value.replace("ecore:EDataType ", "").replace("http://www.eclipse.org/emf/2002/Ecore#//", "")
