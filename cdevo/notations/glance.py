"""Tells at a glance that a file holds no class diagram. Each function is true on any doubt.

The idle hook asks this of staged Markdown, so patterns are only loaded for a text that has PlantUML in it.
"""


def may_be_mermaid(text: str) -> bool:
    return "classDiagram" in text


def may_be_plantuml(text: str) -> bool:
    from cdevo.notations.plantuml.kinds import certain_other_kind, may_declare_classes, other_kind

    if may_declare_classes(text):
        return True
    for block in text.split("@start"):
        if not certain_other_kind(block) and ("!include" in block or "/'" in block or not other_kind(block)):
            return True
    return False


def may_be_markdown(text: str) -> bool:
    if may_be_mermaid(text):
        return True
    lines = text.split("\n") if "plantuml" in text.lower() or "puml" in text.lower() else []
    for at, line in enumerate(lines):
        fence = "```" if "```" in line else "~~~"
        if line.partition(fence)[2].lstrip("`~ {").lower().startswith(("plantuml", "puml")):
            body = "\n".join(it.lstrip("> \t") for it in lines[at + 1 :]).partition(f"\n{fence}")[0]
            if may_be_plantuml(body):
                return True
    return False
