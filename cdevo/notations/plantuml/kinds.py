"""Tells a class diagram from PlantUML's other kinds, which have no header of their own. The idle hook uses this too."""

import re

CLASS_KEYWORDS = "class|abstract|enum|annotation|struct|protocol|exception|metaclass|stereotype|dataclass|record"

_CLASS = re.compile(
    rf"(?i)^[ \t]*[-+#~]?(?:(?:{CLASS_KEYWORDS})[ \t]+[\w\"$.]"
    r"|(?:interface|entity)[ \t].*\{[ \t]*\}?\r?$)",
    re.M,
)
_NOTE = re.compile(r"(?i)(?:[rh]?note|legend)\b[^:\"]*")
_NOTE_END = re.compile(r"(?i)end ?(?:[rh]?note|legend)")
_OTHER_KINDS = {
    "sequence": r"(?:participant|boundary|control|collections|activate|deactivate"
    r"|autonumber|alt|loop|opt)\b(?! *[-.<:*\"])|==.*==",
    "activity": r"(?:start|stop)\r?$|:[^:\n]*;\r?$|if *\(|\(\*\)",
    "state": r"state +[\w\"]|\[\*\]",
    "use case": r"(?:usecase|actor) +[\w\"(:]|\([^,\n]*\) *(?:[-.<]|as |\r?$)|:[^:\n]+:",
    "component": r"(?:component|artifact|agent|queue) +[\w\"\[]|\[[^\]\n]+\]"
    r"|(?:node|database|cloud|rectangle) +[^{\n]*$",
    "object": r"(?:object|map) +[\w\"]",
    "timing": r"(?:robust|concise) +[\w\"]",
}
# A line with no arrowhead or with one that sequence diagrams lack, a count, a member, a package or an interface.
_CLASS_LIKE = re.compile(
    r"(?im)^[ \t]*(?:(?:interface|package|namespace)[ \t]"
    r"|[^:\n]*?(?:<\||\|>|\*[-.]|[-.]\*|\so[-.]|[-.]o\s|\.\.|[\s\w]\.>|<\."
    r"|\" *<?-+>? *\"[^\"\n]*\" +\w|\w +\"[^\"\n]*\" *<?-"
    r"|-> *\"[^\"\n]*\" +(?!as )\w|-(?:left|right|up|down|[lrud])-"
    r"|[\w\s]-+[\w\s]|[|}o]\|?--|--[|o][|{o])"
    r"|[\w.]+[ \t]*:)"
)


def other_kind(text: str) -> str | None:
    """What one diagram's text is, if it is no class diagram."""
    text = _without_prose(text)
    if _CLASS.search(text):
        return None
    if kind := certain_other_kind(text):
        return kind
    if any(_CLASS_LIKE.match(line[:300]) for line in text.split("\n")):
        return None
    return "sequence" if re.search("->|<-", text) else "empty"


def certain_other_kind(text: str) -> str | None:
    text = _without_prose(text)
    for kind, pattern in _OTHER_KINDS.items():
        if re.search(rf"(?im)^[ \t]*(?:{pattern})", text):
            return kind
    return None


def declares_classes(text: str) -> bool:
    return bool(_CLASS.search(text))


def may_declare_classes(text: str) -> bool:
    """Also true if only a macro would."""
    return bool(
        _CLASS.search(text) or re.search(r"(?im)^[ \t]*!(?:define|\$|(?:unquoted +)?(?:procedure|function))", text)
    )


def _without_prose(text: str) -> str:
    """A line of a note or a comment could pass for a statement."""
    kept = []
    in_note = in_comment = False
    for line in map(str.strip, text.split("\n")):
        if in_comment or line.startswith("/'"):
            in_comment = "'/" not in line
        elif in_note:
            in_note = not _NOTE_END.match(line)
        elif _NOTE.fullmatch(line):
            in_note = not line.endswith("{")
        elif not line.startswith("'"):
            kept.append(line)
    return "\n".join(kept)
