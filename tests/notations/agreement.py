"""Holds cdevo's reading of a file to that of the notation's own parser."""

import re

import cdevo
from cdevo.diagram.model import simple_name

KINDS = {"abstract": "class", "entity": "class"}


def disagreements(path, parsed):
    diagram = cdevo.load(path, imports=False)
    views = [view for view in parsed["diagrams"] if view["type"] == "class"]
    types = {name: it for name, it in diagram.types.items() if not it.external}
    theirs = {it["name"] for view in views for it in view.get("classes", [])}
    found = [f"class {name}" for name in theirs ^ types.keys()]
    for it in (it for view in views for it in view.get("classes", []) if it["name"] in types):
        ours = types[it["name"]]
        told = re.search("enum|interface|abstract", f"{it.get('stereotypes')}{it.get('display')}", re.IGNORECASE)
        if (
            not told
            and it["kind"] != "class"
            and (KINDS.get(it["kind"], it["kind"]), it["kind"] == "abstract") != (ours.kind, ours.abstract)
        ):
            found.append(f"kind {ours.name}")
    lines = path.read_text(errors="replace").split("\n")
    # The table marks only some of the links that are written as hidden.
    hidden = {number for number, line in enumerate(lines, 1) if "[hidden]" in line}
    relations = [
        it for view in views for it in view.get("relations", []) if is_compared(it) and it.get("line") not in hidden
    ]
    found += [f"inheritance {it}" for it in their_inheritance(relations) ^ our_inheritance(diagram)]
    return found + association_disagreements(relations, diagram)


def is_compared(relation):
    between_classes = all(relation.get(f"{side}_kind") not in ("note", "package") for side in ("left", "right"))
    stored = {"derived", "transient"}.isdisjoint(relation.get("flags", []))
    return between_classes and stored and relation["kind"] not in ("hidden", "dependency")


def short(name, diagram=None):
    is_external = name.startswith("external:") or (diagram and diagram.types[name].external)
    return simple_name(name.rpartition("/")[2]) if is_external else name


def their_inheritance(relations):
    lines = [it for it in relations if it["kind"] in ("inheritance", "realisation")]
    pairs = [(short(it["left"]), short(it["right"])) for it in lines]
    return {pair if it.get("right_head") == "extends" else pair[::-1] for pair, it in zip(pairs, lines, strict=True)}


def our_inheritance(diagram):
    return {(name, short(parent, diagram)) for name, it in diagram.types.items() for parent in it.supertypes}


def association_disagreements(relations, diagram):
    ours = [(it.left, it.right) for it in diagram.associations]
    ours += [pair[::-1] for pair in ours]
    lines = [it for it in relations if it["kind"] in ("association", "aggregation", "composition")]
    missing = [it for it in lines if not any(fits(it, ends, diagram) for ends in ours)]
    pairs = {frozenset([short(it["left"]), short(it["right"])]) for it in lines}
    extra = [ends for ends in ours if frozenset(short(end.type, diagram) for end in ends) not in pairs]
    return [f"association {it['left']} {it['right']}" for it in missing] + [
        f"extra {a.type} {b.type}" for a, b in extra
    ]


def fits(relation, ends, diagram):
    has_arrow = "arrow" in (relation.get("left_head"), relation.get("right_head"))
    for side, end in zip(("left", "right"), ends, strict=True):
        label = relation.get(f"{side}_label", "")
        if short(end.type, diagram) != short(relation[side]):
            return False
        if plain := re.fullmatch(r"([1-9]\d*)|(\d+)\.\.(\d+|\*)|\*", label):
            lower = int(plain[1] or plain[2] or 0)
            upper = lower if plain[1] else None if plain[3] in (None, "*") else int(plain[3])
            if end.multiplicity != (lower, upper):
                return False
        navigable = relation.get(f"{side}_head") == "arrow" or not has_arrow or f"{side}_role" in relation
        if end.navigable != navigable:
            return False
    return True
