import codecs
import random
import unicodedata

import pytest

import cdevo
from tests.support.diagrams import cd, compare
from tests.support.needs import CASES, corpus

RICH = """\
/* (c) Größe – "quoted" */
package shop.model;
import java.util.*;
import java.util.Date;
<<complete>> classdiagram 2Shops {
  <<entity, table = "t">> public abstract class Thing<T extends Comparable<T> & Named> <<after = "x">> {
    - int id = -1;
    # static final String KIND = "a;b" + f(1, 2);
    / List<? extends Thing> others;
    readonly Map<String, List<int[]>> index = new HashMap<String, List<int[]>>();
    char c = ';', d;
    Thing(int id) throws Bad, Worse { if (id > 0) { this.id = id; } }
    <E> List<E> all(E... items);
    -> (parts) inner.Größe [1..*] {ordered};
  };
  package inner { class Größe extends Thing<String> implements Named {} interface Named; }
  enum Colour { RED(1, 2), new, @Old GREEN { void f() {} }; int code; Colour(int a, int b); }
  enum Open { A; B; C, D }
  enum Empty;
  read-only association / owns [1] Thing [[id]] (class) <-> (implements) [String] Named [*] <<ordered>>;
  composition {ordered} private [0..1] shop.model.Thing <- inner.Größe [+] public;
  aggregation Thing -- Colour;
}
"""


def test_every_construct_is_read():
    diagram = cdevo.parse(RICH)
    assert list(diagram.types) == ["Thing", "inner.Größe", "inner.Named", "Colour", "Open", "Empty"]
    assert [it.name for it in diagram.types["Thing"].attributes] == ["id", "others", "index", "c", "d"]
    assert diagram.types["Open"].constants == ("A", "B", "C", "D")
    assert diagram.types["Colour"].constants == ("RED", "new", "GREEN")
    assert [(it.left.role, it.right.role, str(it.right.multiplicity)) for it in diagram.associations] == [
        ("thing", "parts", "[1..*]"),
        ("class", "implements", "[*]"),
        ("thing", "größe", "[1..*]"),
        ("thing", "colour", "None"),
    ]


@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + RICH.encode(),
        RICH.encode("utf-16"),
        codecs.BOM_UTF16_BE + RICH.encode("utf-16-be"),
        RICH.encode("utf-16-le"),
        RICH.encode("utf-16-be"),
        RICH.encode("utf-32"),
        RICH.encode("cp1252"),
        RICH.replace("\n", "\r\n").encode(),
        RICH.replace("\n", "\r").encode(),
        RICH.replace(" ", "\u00a0").encode(),
        RICH.replace(" ", "\u00a0").encode("cp1252"),
        unicodedata.normalize("NFD", RICH).encode(),
        "\ufeff" + RICH,
        RICH.encode() + "// ä".encode("cp1252"),
    ],
    ids=range(14),
)
def test_a_file_means_the_same_however_it_was_saved(saved):
    clean, other = cdevo.parse(RICH), cdevo.parse(saved)
    assert (other.words, other.types, other.associations) == (clean.words, clean.types, clean.associations)


@pytest.mark.parametrize(
    ("content", "line", "column", "cause"),
    [
        ("", 1, 1, "empty"),
        ("// nothing\n", 1, 1, "empty"),
        (cd("<<<<<<< HEAD\nclass A;\n=======\nclass B;\n>>>>>>> other"), 2, 1, "merge conflict"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n", 1, 1, "Git LFS"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), 1, 1, "binary"),
        ("package p;\nsymtabdefinition S {}", 2, 1, "symtabdefinition"),
        ('\ufeff<?xml version="1.0"?>\n<ClassDiagram MajorVersion="1"/>', 1, 1, "Visual Studio"),
        (cd("class A { int x }"), 2, 16, "expected ';'"),
        (cd("class A { int x = 1\n int y; }"), 2, 20, "expected ';'"),
        (cd("class A { int x = f()\n int y; }"), 2, 22, "expected ';'"),
        (cd("class A; association A -> A\nassociation A <- A;"), 2, 28, "expected ';'"),
        (cd("class A {\nclass B;"), 3, 1, "is a '}' missing"),
        (cd("class A; association A -> A [n..2];"), 2, 31, "expected ']'"),
        (cd("class 课程表;").encode("gbk"), 2, 7, "save it as UTF-8"),
        (cd("class A; /* open"), 2, 10, "never closed"),
        (cd("class A;\nclass A;"), 3, 7, "declared twice"),
        (cd("class A extends A;"), 2, 7, "inheritance cycle"),
        (cd("class A; association A -> A [3..2];"), 2, 29, "lower bound"),
        (cd("package p { class A; } package q { class A; }\nclass B { A a; }"), 3, 11, "ambiguous"),
        (cd("") + "class Late;", 4, 1, "end of the file"),
        (cd("class A; association A -> A [" + "9" * 5000 + "];"), 2, 30, "limit"),
        (cd("class A { " + "List<" * 9000), 2, 266, "limit"),
        (cd("package p {" * 9000), 2, 550, "limit"),
        (cd("class A { void f() " + "{" * 9000), 2, 68, "limit"),
        (cd("\n".join(f"class C{n};" for n in range(10_001))), 10_002, 7, "limit"),
        (cd("\n".join(f"class C{n + 1} extends C{n};" for n in range(3_000))), 3_001, 7, "limit"),
        (" " * (1 << 20) + cd(""), 1, 1, "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_bad_input_is_named_and_located(content, line, column, cause):
    with pytest.raises(cdevo.DiagramError) as caught:
        cdevo.parse(content, "bad.cd")
    assert str(caught.value).startswith(f"bad.cd:{line}:{column}: ")
    assert cause in caught.value.message


def test_a_damaged_file_gives_a_diagram_error_and_nothing_else():
    source = random.Random(1)
    samples = [RICH.encode()] * 25 + [(case / "new.cd").read_bytes() for case in CASES]
    outcomes = set()
    for _ in range(3000):
        data = bytearray(source.choice(samples))
        for _ in range(source.randint(1, 3)):
            at, other = source.randrange(len(data) + 1), source.randrange(len(data) + 1)
            insert = source.choice([b"", source.randbytes(1), data[other : other + 12], b"\xff\xfe", "²".encode()])
            data[at : at + source.choice([0, 1, 5, 40])] = insert
        try:
            diagram = cdevo.parse(bytes(data))
        except cdevo.DiagramError as error:
            outcomes.add("refused")
            assert min(error.line, error.column) >= 1
        else:
            outcomes.add(cdevo.compare(diagram, diagram).verdict)
    assert outcomes == {"refused", "equivalent"}


def test_a_deep_chain_and_a_lattice_of_diamonds_are_compared():
    chain = "\n".join(f"class C{n + 1} extends C{n};" for n in range(2000))
    diamonds = "\n".join(
        f"interface L{n} extends C{n}; interface R{n} extends C{n}; class C{n + 1} implements L{n}, R{n};"
        for n in range(200)
    )
    for rest in (chain, diamonds):
        result = compare(f"class C0 {{ int a; }} {rest}", f"class C0 {{ long a; }} {rest}")
        assert (result.verdict, len(result.removed.witnesses), result.removed.note) == ("incomparable", 1, None)


def test_an_external_class_is_reported_with_a_close_name():
    [warning] = compare("class Person;", "class Person;\nclass Boss extends Persn;").warnings
    assert warning.startswith("new.cd:3:20: Persn is not declared")
    assert "did you mean Person?" in warning


def test_every_dialect_in_the_corpus_is_read():
    paths = sorted((corpus() / "dialects").iterdir())
    assert len(paths) == 237
    for path in paths:
        assert cdevo.compare(cdevo.load(path), cdevo.load(path)).verdict == "equivalent"
