"""Seeded diagrams made of islands, each with one edit whose entry in the list of changes is known."""

import random

from tests.support.diagrams import cd

# Before, after, and the entry's kind, subject and effect. Each # becomes the island's number.
EDITS = [
    ("class A# { int a#; }", "class A# { int a#; Date b#; }", "attribute-added A#.b# both"),
    ("class A# { int a#; }", "class A# { Optional<Date> b#; int a#; }", "attribute-added A#.b# looser"),
    ("class A# { int a#; Optional<int> b#; }", "class A# { int a#; }", "attribute-removed A#.b# stricter"),
    ("class A# { int a#; }", "class A# { long a#; }", "type A#.a# both"),
    ("class A# { int a#; }", "class A# { Optional<int> a#; }", "multiplicity A#.a# looser"),
    ("class A# { List<A#> a#; }", "class A# { Optional<A#> a#; }", "multiplicity A#.a# stricter"),
    ("class A# { int a#; }", "class A# { int a#; } class New# { Money n#; A# m#; }", "class-added New# looser"),
    ("class A#; class Old# { Colour o#; }", "class A#;", "class-removed Old# stricter"),
    ("class A#; class B# extends A#;", "abstract class A#; class B# extends A#;", "abstract A# stricter"),
    ("class A#;", "<<singleton>> class A#;", "singleton A# stricter"),
    ("class A# { int a#; } class B#;", "class A# { int a#; } class B# extends A#;", "supertypes B# both"),
    (
        "class A# { Optional<A#> a#; } class B# extends A#;",
        "class A# { Optional<A#> a#; } class B#;",
        "supertypes B# stricter",
    ),
    ("enum E# { X } class A# { E# e; }", "enum E# { X, Y# } class A# { E# e; }", "constant-added E#.Y# looser"),
    ("enum E# { X, Z# } class A# { E# e; }", "enum E# { X } class A# { E# e; }", "constant-removed E#.Z# stricter"),
    (
        "abstract class S#; class A# extends S# { int a#; } class B# extends S# { int a#; }",
        "abstract class S# { int a#; } class A# extends S#; class B# extends S#;",
        "moved S#.a# none",
    ),
    ("class S#; class A# extends S# { int a#; }", "class S# { int a#; } class A# extends S#;", "moved S#.a# both"),
    ("class A# { int a#; } class B#;", "class A#; class B# { int a#; }", "moved B#.a# both"),
    ("class A# { int a#; Date d#; }", "class Z# { int a#; Date d#; }", "renamed Z# renamed"),
    ("class A# { int a#; Date d#; }", "class A# { int z#; Date d#; }", "renamed A#.z# renamed"),
    (
        "abstract class S# { int a#; } class A# extends S#; class B# extends S#; class C# extends B#;",
        "abstract class S# { long a#; } class A# extends S#; class B# extends S#; class C# extends B#;",
        "type S#.a# both",
    ),
    *(
        (f"class A#; class B#; class C# extends B#; {old}", f"class A#; class B#; class C# extends B#; {new}", entry)
        for old, new, entry in [
            ("", "association A# -> (r#) B#;", "association-added A#.r# looser"),
            ("", "association A# <-> (r#) B# [1];", "association-added A#.r# both"),
            ("association A# -> (r#) B# [0..1];", "", "association-removed A#.r# stricter"),
            ("association A# -> (r#) B#;", "association A# -> (r#) B# [0..2];", "multiplicity A#.r# stricter"),
            ("association A# -> (r#) B# [1];", "association A# -> (r#) B# [2];", "multiplicity A#.r# both"),
            ("association [1] A# -> (r#) B#;", "association A# -> (r#) B#;", "multiplicity A#.r# looser"),
            ("association [1] A# (q) <-> B#;", "association [0..1] A# (q) <-> B#;", "multiplicity B#.q looser"),
            ("association A# -> (r#) B#;", "association A# -> (r#) C#;", "type A#.r# stricter"),
            ("association A# -> (r#) B#;", "association A# <-> (r#) B#;", "navigation A#.r# both"),
            ("association A# -> (r#) B#;", "association A# <- (r#) B#;", "navigation B#.a# both"),
            ("association A# -> B#; association A# <- B#;", "association A# <-> B#;", "navigation A#.b# stricter"),
            ("association A# -> (r#) B#;", "composition A# -> (r#) B#;", "composition A#.r# stricter"),
            ("composition A# -> (r#) B#;", "composition [*] A# -> (r#) B#;", "multiplicity A#.r# looser"),
            ("composition [*] A# -> (r#) B#;", "composition [0..1] A# -> (r#) B#;", "multiplicity A#.r# none"),
            ("association A# -> (r#) B# [1];", "association A# -> (s#) B# [1];", "renamed A#.s# renamed"),
        ]
    ),
]


def edited_islands(seed, count=12):
    """Two texts, and the sorted (kind, subject, effect) of every edit between them."""
    chosen = random.Random(seed).sample(EDITS, count)
    old, new, entries = zip(
        *([text.replace("#", str(at)) for text in edit] for at, edit in enumerate(chosen)), strict=True
    )
    return cd("\n".join(old)), cd("\n".join(new)), sorted(tuple(entry.split()) for entry in entries)
