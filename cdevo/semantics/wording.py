"""Small helpers for English sentences about a model."""

import re
from collections.abc import Sequence

from cdevo.diagram.model import default_role, simple_name
from cdevo.semantics.stand_ins import is_stand_in

_PREPOSITIONS = ("on", "in", "by", "to", "of", "for", "with", "at", "from")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else plural(noun)}"


def plural(noun: str) -> str:
    if re.search("[^aeiou]y$", noun):
        return noun[:-1] + "ies"
    if re.search("(ss|us|x|ch|sh)$", noun):
        return noun + "es"
    return noun + "s" if noun[-1].islower() and noun[-1] != "s" else noun + " objects"


def with_article(noun: str) -> str:
    vowel = re.match("[aeio]|u(?!ni|s[ea]|t[ie])", noun, re.IGNORECASE)
    return f"an {noun}" if vowel else f"a {noun}"


def of_class(class_name: str) -> str:
    """What follows "post1 is"."""
    return f"of {class_name}" if is_stand_in(class_name) else with_article(class_name)


def object_title(name: str, class_name: str) -> str:
    return f"{name} of {class_name}" if is_stand_in(class_name) else f"{name}: {class_name}"


def listed(names: Sequence[str], limit: int = 3) -> str:
    if len(names) > limit + 1:
        return f"{', '.join(names[:limit])} and {len(names) - limit:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def relation(subject: str, role: str, things: str, type_name: str = "") -> str:
    """Reads a role as a verb where it is one ("works on", "is owned by"), else as a noun."""
    words = re.sub("(?<=[a-z])(?=[A-Z])", " ", role).lower().split()
    if len(words) == 2 and words[1] in _PREPOSITIONS:
        if words[0].endswith("s"):
            return f"{subject} {' '.join(words)} {things}"
        if words[0].endswith("ed") or words[1] == "by":
            return f"{subject} is {' '.join(words)} {things}"
    obvious = (default_role(type_name), plural(default_role(type_name))) if type_name else ()
    if role in obvious and simple_name(type_name)[:-1] in things:
        return f"{subject} has {things}"
    return f"{subject} has {things} {in_role(role)}"


def in_role(role: str, whose: str = "its") -> str:
    """`as its` suits only a singular noun."""
    return f"in the role {role}" if re.search("(ed|s)$|^(has|is)[A-Z]", role) else f"as {whose} {role}"
