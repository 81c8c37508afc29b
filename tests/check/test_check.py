import json
import re

import pytest

import cdevo
from cdevo.check.findings import check_file
from cdevo.cli.sides import read_from_disk
from cdevo.diff.options import Options
from cdevo.report.object_diagram import witness_files, witness_od
from tests.support.command import cdevo as command
from tests.support.diagrams import cd
from tests.support.needs import CASES, corpus
from tests.support.random_diagrams import random_pair

FAMILY = cd("""\
class Person { int age; Optional<String> nick; List<String> tags; }
package fleet { class Car { Set<Colour> colours; } }
enum Colour { RED, BLUE }
association owns [1] Person (owner) -> (cars) Car [*];
association married [0..1] Person (spouse) <-> (spouse) Person [0..1];""")
ANN = "ann:Person { age = 3; tags = []; };"


def objections(tmp_path, diagram, instance):
    (tmp_path / "model.cd").write_text(diagram)
    (tmp_path / "it.od").write_text(instance)
    [verdict] = check_file(
        read_from_disk(str(tmp_path / "model.cd")), str(tmp_path / "it.od"), Options(world="sealed")
    ).instances
    return [objection.message for objection in verdict.objections]


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ('p:Person { int age = 3; String nick = "x"; List<String> tags = ["a", "b"]; };', None),
        ('p:Person { age = 3; Optional<String> nick = Optional.of("x"); tags = ["a"]; }', None),
        ("p:Person { int age; nick = Optional.empty; tags = ...; };", None),
        ("p:Person { age = 3; tags = []; cars = [:Car { colours = [RED, Colour.BLUE]; }, c:fleet.Car {}]; };", None),
        ("p:Person { age = 3; tags = []; cars -> c; }; c:Car { Set<Colour> colours = [RED]; };", None),
        (ANN + "c:Car; d:Car; link ann -> c, d;", None),
        (ANN + "c:Car; link c (cars) <- (owner) ann;", None),
        (ANN + "c:Car; link owns ann -- c;", None),
        (ANN + "c:Car; link ann -> c private;", None),
        (ANN + "c:Car; link owns public ann -> (cars) c <<x>> final +;", None),
        (ANN + "c:Car; link owns + ann -> c;", None),
        (ANN + "local:Car; link protected ann -> local;", None),
        (ANN + ANN.replace("ann", "bob") + "link married ann <-> bob;", None),
        (ANN + ANN.replace("ann", "bob") + "link ann -> (spouse) bob;", "both ways"),
        (ANN + "c:Car; link ann <-> c;", "gives fleet.Car no role person"),
        (ANN + "c:Car;", "no Person has c in the role cars"),
        ("p:Person { tags = []; };", "p has no age"),
        ('p:Person { age = "x"; tags = []; };', "p.age is a String"),
        ("p:Person { long age = 3; tags = []; };", "p.age is a long"),
        ("p:Person { age = 3; tags = []; born = 2020/01/05 15:00:00; };", "attribute born"),
        (ANN + "c:Car { colours = [PINK]; }; link ann -> c;", "no such constant"),
        ("p:Persn;", "did you mean Person?"),
        ("", "no objects"),
    ],
)
def test_object_diagrams_as_people_write_them(tmp_path, body, complaint):
    found = objections(tmp_path, FAMILY, f"package p; import a.b.*; objectdiagram O {{ {body} }}")
    assert [complaint in message for message in found] == ([True] if complaint else []), found


@pytest.mark.parametrize(
    "body", ["a:Person; a:Person;", "link a -> b;", "a:Person { age = ; }", "a:Person { cars = c; }"]
)
def test_a_bad_object_diagram_is_an_error(tmp_path, body):
    with pytest.raises(cdevo.DiagramError, match=r"it\.od:1:"):
        objections(tmp_path, FAMILY, f"objectdiagram O {{ {body} }}")


PAIRS = [((case / "old.cd").read_text(), (case / "new.cd").read_text()) for case in CASES] + [
    ("import a.T;" + cd("class A { T x; List<? extends T>[] y; }"), "import b.T;" + cd("class A { T x; }")),
    (cd("class U extends billing.Account;"), cd("class U extends auth.Account;")),
    (cd("enum K { X, Y } class A { Map<K, A> m; }"), cd("enum K { X } class A { Map<K, A> m; }")),
    (cd("class A { List<A[]> m; } class B extends A;"), cd("class A { List<A[]> m; } class B { List<A[]> m; }")),
    (cd("enum K { X } class A { K k; }"), cd("class A { K k; }")),
    (cd("enum E { null, a1 } class A { E link; } class Link; class local; class 3D;"), cd("class B;")),
    *map(random_pair, range(60)),
]


def is_valid_for_monticore(text):
    """The part of ODBasis, ODAttribute and ODLink that witnesses use."""
    name = r"(?!(?:link|local|null|int|abstract|package|true)\b(?!\$))[A-Za-z_$][A-Za-z0-9_$]*"
    dotted = rf"{name}(\.{name})*"
    attribute = rf"(int|long|{dotted}) {name} = ({name}|\[{name}(, {name})*\]); "
    element = rf"{name}:{dotted} \{{ ?({attribute})*\}}; |link {name} -> \({name}\) {name}; "
    return re.fullmatch(rf"objectdiagram {name} \{{ ({element})*\}}", " ".join(re.sub("//.*", "", text).split()))


def test_the_folder_of_object_diagrams_never_loses_a_persons_file(repo):
    repo.write(cd("class A; class B; abstract class Größe { int[] x; }"), "old.cd")
    repo.write(cd("abstract class Größe;"), "new.cd")
    arguments = ["diff", "old.cd", "new.cd", "--od-dir", "out/ods"]

    def names():
        return sorted(path.name for path in (repo.path / "out/ods").iterdir())

    assert repo.cdevo(*arguments).returncode == 1
    assert names() == ["added1.od", "removed1.od", "removed2.od", "removed3.od"]
    assert is_valid_for_monticore((repo.path / "out/ods/added1.od").read_text())
    assert "of some subclass of Größe" in repo.cdevo("check", "new.cd", "--instance", "out/ods/added1.od").stdout
    edited = repo.write(
        (repo.path / "out/ods/removed3.od").read_text().replace("{", "{ // mine"), "out/ods/removed3.od"
    )
    assert repo.cdevo(*arguments, "--witnesses", 1).returncode == 1
    assert names() == ["added1.od", "removed1.od", "removed3.od"]
    assert (repo.cdevo(*arguments).returncode, "// mine" in edited.read_text()) == (2, True)


@pytest.mark.parametrize("filter_name", ["reason", "none"])
def test_every_witness_survives_the_trip(tmp_path, filter_name):
    trips = 0
    for old, new in PAIRS:
        result = cdevo.compare(cdevo.parse(old), cdevo.parse(new), filter=filter_name, world="sealed")
        files = witness_files(result)
        assert all(map(is_valid_for_monticore, files.values())), files
        for name, allowing, forbidding in (("removed", old, new), ("added", new, old)):
            plain = ["\n".join(witness_od(witness, "w")) for witness in getattr(result, name).witnesses]
            for text in (*plain, *(text for file, text in files.items() if file.startswith(name))):
                assert objections(tmp_path, allowing, text) == [], text
                assert objections(tmp_path, forbidding, text) != [], text
                trips += 1
    assert trips > 50


def test_the_trip_on_the_command_line(tmp_path):
    case = next(case for case in CASES if case.name == "two-arrows-are-not-one-association")
    (tmp_path / "w.od").write_text(command("diff", "old.cd", "new.cd", "--format", "od", cwd=case).stdout)
    allowed, refused = (command("check", it, "--instance", tmp_path / "w.od", cwd=case) for it in ("new.cd", "old.cd"))
    assert (allowed.returncode, refused.returncode) == (0, 1)
    assert "both ways (old.cd:4)" in refused.stdout


def test_the_corpus_object_diagrams_are_read():
    folder = corpus() / "objects"
    for path in sorted(folder.glob("*.od")):
        diagram = folder / ("MyFamily.cd" if "Family" in path.name else "Employees1B.cd")
        assert len(check_file(read_from_disk(str(diagram)), str(path), Options()).instances) == 1
    [family] = check_file(read_from_disk(str(folder / "MyFamily.cd")), str(folder / "MyFamily.od"), Options()).instances
    assert any(objection.message.startswith("bob has no age") for objection in family.objections)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("class A { int x; }\nclass B extends A {\nint y;\nlong x; }", {"B": [2, 5]}),
        (
            "class A; class B; class C;\nassociation [1] A -> B [2];\nassociation A -> C;\nassociation [1] B -> A [1];",
            {"A": [3, 5], "B": [3, 5]},
        ),
        ("<<singleton>> class S;\nclass A;\nassociation A -> S [2];", {"A": [2, 4]}),
        ("interface I; class A; class B;\nassociation A -> I [1];\nassociation B -> A [1];", {"A": [3], "B": [3, 4]}),
        ("class A; class B; class P;\ncomposition A -> P [0];\ncomposition [*] B -> P [0];", {"P": [3, 4]}),
        ("class A; class B; association [1] A -> B [50];", {}),
    ],
)
def test_impossible_classes_and_their_lines(tmp_path, body, expected):
    (tmp_path / "model.cd").write_text(cd(body))
    result = command("check", "model.cd", "--format", "json", cwd=tmp_path)
    [report] = json.loads(result.stdout)["files"]
    assert {it["class"]: it["lines"] for it in report["classes"]["impossible"]} == expected
    assert result.returncode == (1 if expected else 0)


def test_check_reports_every_file_and_exits_with_the_worst(tmp_path):
    (tmp_path / "bad.cd").write_text(cd("class"))
    (tmp_path / "twice.cd").write_text(cd("class A { int x; }\nclass B extends A { long x; }"))
    result = command("check", "bad.cd", "twice.cd", cwd=tmp_path)
    assert result.returncode == 2
    assert "bad.cd:3:1: expected" in result.stderr
    assert "B gets the field x twice" in result.stderr
    assert "twice.cd:3:7: B can have no object" in result.stdout
    assert "twice.cd:2: class A { int x; }" in result.stdout
