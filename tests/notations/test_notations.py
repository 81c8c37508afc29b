import json
import random
import re

import pytest

import cdevo
from cdevo.report.show import diagram_text
from tests.notations.samples import CD, ECORE, FILES
from tests.support.diagrams import cd, smallest


def puml(body):
    return cdevo.parse(f"@startuml\n{body}\n@enduml\n".replace("; ", "\n"), "m.puml")


def mermaid(body):
    return cdevo.parse(f"classDiagram\n{body}\n".replace("; ", "\n"), "m.mmd")


def ecore(body):
    return cdevo.parse(
        re.sub("(?s)<eClassifiers.*</eClassifiers>", body, ECORE).replace(" :", ' xsi:type="ecore:'), "m.ecore"
    )


def assert_means(diagram, body):
    result = cdevo.compare(diagram, cdevo.parse(cd(body)))
    assert result.verdict == "equivalent", [change.message for change in result.changes]
    assert cdevo.compare(diagram, cdevo.parse(diagram_text(diagram, []), "shown.cd")).verdict == "equivalent"


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("cp1252", "\n")]
)
def test_one_model_means_the_same_in_every_notation_however_it_is_saved(name, encoding, line_end):
    diagram = cdevo.parse(FILES[name].replace("\n", line_end).encode(encoding), name)
    result = cdevo.compare(cdevo.parse(CD), diagram)
    assert (result.verdict, result.changes, result.warnings) == ("equivalent", (), ())
    assert cdevo.parse(FILES[name]).words == diagram.words


AB = "class A; class B; "


@pytest.mark.parametrize("read", [puml, mermaid])
@pytest.mark.parametrize(
    ("sketch", "meaning"),
    [
        ("class A; A --> B", AB + "association A -> B;"),
        ('class A; A "1" -- "many" B', AB + "association [1] A <-> B;"),
        ('A "2...8" --o "0" B', AB + "association [2..8] A <-> B;"),
        ("A --* B", AB + "composition [0..1] B <-> A;"),
        ('A "*" *--> "n" B', AB + "association A -> B;"),
        ("A ..|> B; A ..> C", "class A extends B; class B; class C;"),
        ("A <|-- B; B <|-- A", "class A; class B extends A;"),
        ("A : x; A : y; A : x", "class A { untyped x; untyped y; }"),
        ("A : x int; A : Money y; A : some free text; A : f(x)", "class A { int x; Money y; }"),
        ("A : B[] bs; A --> B", AB + "association A -> (bs) B;"),
        ('A : own : B; A --> "0..2" B', AB + "association A -> (own) B [0..2];"),
        ("A : B x; A : B y; A --> B", "class A { B x; B y; } class B; association A -> B;"),
        ('class A; A --> "2" B; A --> "1" B; A --> "1" B', AB + "association A -> B [1]; association A -> (b2) B [2];"),
        ('class A; A --> "1" B; A --> "2" B', AB + "association A -> B [1]; association A -> (b2) B [2];"),
        ("class 课程; 课程 <|-- Ученик", "class 课程; class Ученик extends 课程;"),
    ],
)
def test_what_plantuml_and_mermaid_share(read, sketch, meaning):
    assert_means(read(sketch), meaning)


@pytest.mark.parametrize(
    ("sketch", "meaning"),
    [
        ('class "Long name" as A << (S,#FF7700) Singleton >> #red', "<<singleton>> class A;"),
        ("entity A {; * id : VARCHAR <<PK>>; --; {static} n : int; }", "class A { VARCHAR id; }"),
        ("class A {; x : int ' in cents; }", "class A { int x; }"),
        ("class A; A ||--o{ B", AB + "association [1] A <-> B;"),
        ("class A; A -[#red]left-> B; A -[hidden]- C; A -[dashed]-> C", AB + "class C; association A -> B;"),
        ('class A; A [id] --> "1" B', AB + "association A -> B;"),
        ('class A; A --> B : "1" > "2"', AB + "association [1] A -> B [2];"),
        ("class A; (A, B) .. C; <> d; A - d", AB + "class C;"),
        ("class A; note \"n\" as N; N .. A; note left of A; class X; end note; /'; class Y; '/", "class A;"),
        (
            "skinparam class {; Color red; }; <style>; a { b c }; </style>; legend; A --> B; endlegend; class A",
            "class A;",
        ),
        (
            "package p {; class A; }; package q {; B --> A; }",
            "package p { class A; } package q { class B; } association B -> A;",
        ),
        ("package p {; class A; }; class B extends A", "package p { class A; } class A; class B extends A;"),
        ("set separator ::; class p::A", "package p { class A; }"),
        ("!define T(n) class n; !$t = int; T(A) {; x : $t; }", "class A { int x; }"),
        ('!procedure $e($n); class $n; !endprocedure; !ifdef X; class B; !else; $e("A"); !endif', "class A;"),
        ("class A; @enduml; @startuml; Alice -> Bob; @enduml; @startuml; class A {; int x; }", "class A { int x; }"),
    ],
)
def test_plantuml(sketch, meaning):
    assert_means(puml(sketch), meaning)


@pytest.mark.parametrize(
    ("sketch", "meaning"),
    [
        ('namespace n {; class A["Long name"]:::css; }; direction LR; style A fill:#f9f', "class A;"),
        ("class A~T~ { Map~K, List~A~~ m }", "class A { Map<K, List<A>> m; }"),
        ("class A {; ~int x; int n$; f()*; }", "class A { int x; }"),
        ('note for A "two; lines"; class A; I ()-- A; click A call f()', "class A;"),
    ],
)
def test_mermaid(sketch, meaning):
    assert_means(mermaid(sketch), meaning)


def test_a_middle_label_is_part_of_the_default_role():
    diagram = puml("class A; A --> Item : contains >")
    assert diagram.associations[0].right.role == "item (contains)"
    assert cdevo.compare(diagram, cdevo.parse(diagram_text(diagram, []))).verdict == "equivalent"


@pytest.mark.parametrize(
    ("old", "new", "sizes"),
    [("0..1", "0..*", (0, 1)), ("2..50", "2..51", (0, 1)), ("*", "3..*", (1, 0)), ("1", "2", (1, 1))],
)
def test_an_opaque_type_has_as_many_values_as_are_asked_for(old, new, sizes):
    assert smallest(cdevo.compare(puml(f"A : x : int[{old}]"), puml(f"A : x : int[{new}]"))) == sizes


def test_a_reference_to_any_object():
    template = '<eClassifiers :EClass" name="A"><eStructuralFeatures :EReference" name="r" eType="{}"/></eClassifiers>'
    template += (
        '<eSubpackages name="p"><eClassifiers :EClass" name="B" eSuperTypes="other.ecore#//Base"/></eSubpackages>'
    )
    old, new = (ecore(template.format(it)) for it in ("#//p/B", "http://www.eclipse.org/emf/2002/Ecore#//EObject"))
    result = cdevo.compare(old, new)
    assert (result.verdict, new.types["p.B"].supertypes) == ("generalisation", ("Base",))
    assert cdevo.compare(new, cdevo.parse(diagram_text(new, []))).verdict == "equivalent"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("m.puml", "@startuml\nA --> B\nB -> C : class X\n@enduml", "sequence diagram"),
        ("m.puml", "@startuml\nactor U\nentity E\nU -> E\n@enduml", "not a class diagram"),
        ("m.puml", "@startuml\n[*] --> Idle\nIdle : waits\n@enduml", "state diagram"),
        ("m.puml", "@startmindmap\n* class A\n@endmindmap", "mindmap"),
        ("m.mmd", "sequenceDiagram\nA->>B: x", "sequenceDiagram"),
        ("m.md", "# T\n````\n```mermaid\nclassDiagram\n```\n````", "no class diagram"),
        ("m.puml", "@startuml\nclass A {\nint x\n@enduml", "m.puml:2:10: the body of A is never closed"),
        ("m.md", "- a\n  ```mermaid\n  classDiagram\n  class A {\n  ```", "m.md:4:3: the body"),
        ("m.puml", "class A\n" + "package p {\n" * 60, "limit of 50"),
        ("m.puml", "class A\n" + "".join(f"!define M{n} M{n + 1} M{n + 1}\n" for n in range(40)) + "M0", "limit"),
        ("m.ecore", '<!DOCTYPE a [<!ENTITY x SYSTEM "secret">]><a>&x;</a>', "DOCTYPE"),
        ("m.ecore", ECORE.replace("</eClassifiers>", "", 1), "m.ecore:24:3: this is not well-formed"),
        ("m.ecore", "<a>" * 60, "limit of 50"),
        ("m.ecore", ECORE + " " * (16 << 20), "16 MiB"),
    ],
    ids=range(14),
)
def test_what_is_no_diagram_or_cannot_be_read_says_why(name, text, cause):
    with pytest.raises(cdevo.DiagramError, match=cause):
        cdevo.parse(text, name)


def test_a_line_that_is_not_understood_warns_and_is_listed_when_it_changes():
    result = cdevo.compare(puml("class A; what is ?this"), puml("class A; what is ?that"))
    assert (result.verdict, result.warnings[0][:11], len(result.not_compared)) == ("equivalent", "m.puml:3:1:", 1)


@pytest.mark.parametrize("name", ["m.puml", "m.mmd", "m.ecore", "m.md"])
def test_no_edit_passes_in_silence(name):
    """Names, numbers and arrows are replaced by others that cannot be a second spelling."""
    text, source, silent, read = FILES[name], random.Random(1), [], 0
    start = max(text.find("classDiagram") + 12, text.find("<eClassifiers"), text.find("enum State"))
    spots = [it for it in re.finditer(r"\w+|<\|--|\*-->|<-->|<--\*|\.\.>", text) if it.start() >= start]
    spots = [it for it in spots if not re.search("(%%|'|@)[^\n]*$", text[: it.start()])]
    old = cdevo.parse(text, name)
    for spot in spots * 3:
        choices = (
            ["7", "9"]
            if spot[0].isdigit()
            else ["Fresh", "fresh2"]
            if spot[0][0].isalpha()
            else ["<..", "--|>", "o-->"]
        )
        edited = text[: spot.start()] + source.choice(choices) + text[spot.end() :]
        try:
            result = cdevo.compare(old, cdevo.parse(edited, name), witnesses=1)
        except cdevo.DiagramError:
            continue
        read += 1
        if result.verdict == "equivalent" and not result.not_compared:
            silent.append(edited[max(0, spot.start() - 25) : spot.end() + 25])
    # XML namespaces are two spellings of one thing.
    assert ([it for it in silent if not re.search("(?i)fresh2?:E|:fresh2? http", it)], read > 80) == ([], True)


def test_show(repo):
    repo.commit("add", FILES["m.puml"], "m.puml")
    text = repo.cdevo("show", "HEAD:m.puml").stdout
    assert "composition [0..1] Order -> (lines) Größe [1..*];" in text
    assert "// guessed: HEAD:m.puml:13:3: the attribute lines repeats the line to Größe" in text
    assert "// not compared: method total: total() : Money" in text
    data = json.loads(repo.cdevo("show", "m.puml", "--format", "json").stdout)
    assert data["types"][2]["attributes"][0] == {"name": "note", "type": "String", "lower": 0, "upper": 1}
    assert data["associations"][0]["left"] == {
        "type": "Order",
        "role": "order",
        "lower": 0,
        "upper": 1,
        "navigable": False,
    }
