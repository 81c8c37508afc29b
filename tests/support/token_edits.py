"""One-token edits to a diagram's text, and a plain test of whether two texts are two spellings of one thing."""

import re
from collections import Counter

TOKEN = re.compile(r'//[^\n]*|/\*.*?\*/|"[^"\n]*"|<->|->|<-|--|\.\.\.?|[\w$]+|\S', re.DOTALL)
ALIKE = [
    ["List", "Set", "Collection", "Optional"],
    ["->", "<-", "<->"],
    ["association", "composition"],
    ["class", "interface", "enum", "abstract class"],
    ["public", "private", "protected", "final", "static", "abstract", "derived", "readonly"],
    ["0", "1", "2", "3", "*"],
    ["int", "long", "String"],
]
INSERTIONS = ["private", "abstract", "static", "<<x>>", "<<singleton>>", "{ordered}", "[int]", "[0..1]", "(role)", "[]"]


def tokens_of(text):
    return [token for token in TOKEN.findall(text) if not token.startswith(("//", "/*"))]


def edited(tokens, source):
    """The tokens with one replaced, dropped or put in."""
    at = source.randrange(len(tokens))
    token = tokens[at]
    alike = next((group for group in ALIKE if token in group), None)
    names = [it for it in tokens if it.isidentifier() and it[0].isupper() == token[0].isupper()]
    roll = source.random()
    if roll < 0.15:
        replacement = []
    elif roll < 0.3:
        replacement = [source.choice(INSERTIONS), token]
    elif alike:
        replacement = [source.choice(alike)]
    else:
        replacement = [source.choice(names) if names and token.isidentifier() and roll < 0.85 else "Fresh"]
    return [*tokens[:at], *replacement, *tokens[at + 1 :]]


def text_of(tokens):
    return " ".join(tokens)


def spelling_free(tokens):
    """The tokens without the choices of spelling and order that the semantics gives no meaning."""
    text = f" {text_of(tokens)} "
    for pattern, plain in [
        (r" implements | extends ", " , "),
        (r" aggregation ", " association "),
        (r" -- ", " <-> "),
        (r" \[ (0 \.\. )?\* \]", ""),
        (r" \[ (\d+) \.\. \1 \]", r" [ \1 ]"),
        (r" \+ ", " public "),
        (r" # ", " protected "),
        (r" - ", " private "),
        (r" / ", " derived "),
        (r" \{ \}| ;", ""),
        (r"<<(\w+)>>", r"< < \1 > >"),
        (r" , ", " "),
    ]:
        text = re.sub(pattern, plain, text)
    return Counter(text.split())
