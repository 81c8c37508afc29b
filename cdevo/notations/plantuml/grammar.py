"""The patterns of PlantUML's class diagram statements."""

import re

from cdevo.notations.plantuml.kinds import CLASS_KEYWORDS

_CODE = r'[^\s{}"<>]+'
_QUOTED = r'"[^"]+"'
_GENERIC = r"<(?:[^<>]|<(?:[^<>]|<[^<>]*>)*>)+>"
_STYLE = r"\[\[.*?\]\]|#[^\s{]+|\$\w+"
_DECORATIONS = rf"(?:\s*(?:<<.*?>>|{_STYLE}))*+"
_PARENT = rf'(?:{_QUOTED}|[^\s{{}}"<>,]+)(?:\s*(?!<<){_GENERIC})?'
_ENTITY = rf"{_QUOTED}(?:::[\w$]+)?|(?:\.|::)?[\w$]+(?:(?:\.|::|\\\\?)[\w$]+)*+|\([^(),]+,[^(),]+\)"

STEREOTYPE = re.compile(r"<<\s*(?:\([^()]*\))?(.*?)>>")
PARENTS = re.compile(rf"(extends|implements|,)\s*({_QUOTED}|[^\s{{}}\"<>,]+)\s*((?!<<){_GENERIC})?", re.IGNORECASE)
DECLARATION = re.compile(
    rf"(?P<visibility>[-+#~])?(?P<keyword>(?:abstract|static)\s+class|interface|entity|{CLASS_KEYWORDS}|circle|diamond)\s+"
    rf"(?P<first>{_QUOTED}|{_CODE})(?:\s*(?!<<)(?P<generic>{_GENERIC}))?(?:\s+as\s+(?P<second>{_QUOTED}|{_CODE}))?"
    rf"(?:\s*(?!<<)(?P<late_generic>{_GENERIC}))?(?P<decorations>{_DECORATIONS})"
    rf"(?P<parents>(?:\s*(?:(?:extends|implements)\s|,)\s*{_PARENT})*+)(?P<more>{_DECORATIONS})\s*(?:\{{(?P<body>.*))?;?",
    re.IGNORECASE,
)
GROUP = re.compile(
    r"(?P<keyword>package|namespace|together|rectangle|node|folder|frame|cloud|database|component|card|storage|file|stack)"
    rf"(?:\s+(?P<first>{_QUOTED}|[^\s{{}}\"<#]+)(?:\s+as\s+(?P<second>{_QUOTED}|[^\s{{}}\"<#]+))?)?{_DECORATIONS}"
    r"\s*(?P<brace>\{\s*\}?)?",
    re.IGNORECASE,
)
OTHER_ELEMENT = re.compile(
    r"(?:(?:object|map|json|actor|usecase|artifact|agent|boundary|control|queue|label|person)\s+|<>\s*|\(\)\s+)"
    rf"(?P<first>{_QUOTED}|{_CODE})(?:\s+as\s+(?P<second>{_QUOTED}|{_CODE}))?{_DECORATIONS}\s*(?P<brace>\{{)?",
    re.IGNORECASE,
)
LINK = re.compile(
    rf"(?:@[\d.]+\s+)?(?P<left>{_ENTITY})\s*(?P<left_key>\[[^\[\]]+\])?\s*(?:\"(?P<left_label>[^\"]*)\")?"
    r"(?:/(?P<left_role>\"[^\"]+\"|\w+))?\s*"
    r"(?P<left_head><\|[:|]?|<_|<<|\}o|\}\||\|o|\|\||\(\)|[<*#+^})]|(?<=[\s\"])[ox0])?"
    r"(?P<line>[-=.]+(?:\[[^\[\]]*\])?(?:(?:left|right|up|down|le?|ri?|u|do?)(?=[-=.\[(]))?"
    r"(?P<socket>\(0\)|\(0|0\)|0(?=[-=.]))?(?:\[[^\[\]]*\](?=[-=.>]))?[-=.]*)"
    r"(?P<right_head>[:|]?\|>|_>|>>|o\{|\|\{|o\||\|\||\(\)|[>*#+^{]|[ox0(](?=[\s\"]))?"
    r"\s*(?:\"(?P<right_label>[^\"]*)\"(?:/(?P<right_role>\"[^\"]+\"|\w+))?\s*)?(?P<right_key>\[[^\[\]]+\])?"
    rf"\s*(?P<right>{_ENTITY})"
    r"(?P<decorations>(?:\s*(?:<<.*?>>|\[\[.*?\]\]|#(?:[^\s:]|:(?=\S))+))*+)\s*(?::(?P<label>.*))?;?",
    re.IGNORECASE,
)
MEMBER = re.compile(rf"(?P<name>{_QUOTED}|[\w$.]+)\s*:(?!:)\s*(?P<text>.*)")
LATE_STEREOTYPE = re.compile(rf"(?P<name>{_QUOTED}|[\w$.]+)\s*(?P<text>(?:<<.*?>>\s*)+)")
SEPARATOR = re.compile(r"set\s+(?:namespace)?separator\s+(\S+)", re.IGNORECASE)
NAMED_NOTE = re.compile(r"note\s+(?:\".*\"\s+)?as\s+([\w.]+).*", re.IGNORECASE)
LAYOUT = re.compile(
    r"(?:hide|show|remove|restore|skinparam\w*|skin|scale|title|caption|header|footer|legend|newpage|page|mainframe|sprite"
    r"|note|url|(?:left|right|center)\s+(?:header|footer)|allow_?mixing"
    r"|left to right|top to bottom|layout_new_line)\b.*",
    re.IGNORECASE,
)
# Each is the first line of a block that is all layout or comment, and the line that ends it.
BLOCKS = [
    (re.compile(start, re.IGNORECASE), re.compile(end, re.IGNORECASE))
    for start, end in [
        (r"note\s(?:[^:\"]|::|:(?=\w+[;\s{])|\"[^\"]*\")*\{", r"\}"),
        (r"note\s(?!\")(?:#\S+|[^:\"#]|::|\"[^\"]*\")*+", r"end\s*note"),
        (r"legend(?:\s+(?:top|bottom|left|right|center))*", r"end\s*legend"),
        (r"(?:(?:left|right|center)\s+)?(?:title|header|footer|caption)", r"end\s*(?:title|header|footer|caption)"),
        (r"<style>(?!.*</style>).*", r".*</style>"),
        (r"sprite\s.*<svg(?!.*</svg>).*", r".*</svg>"),
    ]
]
