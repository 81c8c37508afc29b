import json

import pytest

import cdevo
from tests.support.command import cdevo as command
from tests.support.diagrams import cd

BASE = "classdiagram Base {\n  class Party { String name; }\n  class Lone;\n}\n"
WHOLE = cd("class Party { String name; } class Firm extends Party;")


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder / next(iter(files))


def assert_means(path, text):
    result = cdevo.compare(cdevo.parse(text), cdevo.load(path))
    assert (result.verdict, result.warnings) == ("equivalent", ()), result.changes


def shop(header, parent="Party"):
    return f"{header}\nclassdiagram Shop {{\n  class Firm extends {parent};\n}}\n"


@pytest.mark.parametrize("place", ["src/a/b/Base.cd", "src/p/a/b/Base.cd", "lib/x/a/b/Base.cd"])
@pytest.mark.parametrize(
    ("header", "parent"),
    [
        ("import a.b.Base.Party;", "Party"),
        ("import a.b.Base.*;", "Party"),
        ("import a /* why not */ . b . Base;", "Party"),
        ("import a.b.Base;", "Base.Party"),
        ("", "a.b.Base.Party"),
    ],
)
def test_every_way_to_name_an_imported_type(repo, place, header, parent):
    path = write(repo.path, {"src/p/Shop.cd": shop(f"package p; {header}", parent), place: BASE.encode("utf-16")})
    assert_means(path, WHOLE)
    assert cdevo.load(path, imports=False).types["Party"].external
    assert cdevo.parse(path.read_text(), str(path)).types["Party"].external


def test_the_nearest_file_wins_and_one_segment_is_not_sought_far_away(repo):
    far = BASE.replace("String", "int")
    files = {"m/x/Shop.cd": shop("import a.Base.*;"), "m/y/a/Base.cd": BASE, "a/Base.cd": far, "z/a/Base.cd": far}
    assert_means(write(repo.path, files), WHOLE)
    assert cdevo.load(write(repo.path, {"m/x/Shop.cd": shop("import Base.*;")})).types["Party"].external


def test_java_is_never_looked_up(tmp_path):
    path = write(tmp_path, {"Shop.cd": shop("import java.Base.*;"), "java/Base.cd": BASE})
    assert cdevo.load(path).types["Party"].external


def test_types_connected_in_either_direction_belong_to_it_through_cycles(tmp_path):
    files = {
        "Shop.cd": shop("import Base.*;"),
        "Base.cd": "import Far.*; import Shop.*; classdiagram Base { class Party; class Fan { Firm f; } class Lone; }",
        "Far.cd": "import Base.*; classdiagram Far { class Ad; association Ad -> Fan [1]; class No { String s; } }",
    }
    whole = "class Party; class Firm extends Party; class Fan { Firm f; } class Ad; association Ad -> Fan [1];"
    assert_means(write(tmp_path, files), cd(whole))


def test_namesakes_are_told_apart_in_both_versions(tmp_path):
    others = {"Base.cd": BASE, "Law.cd": "classdiagram Law { class Party { int seats; } }"}
    old = cdevo.load(write(tmp_path, {"Shop.cd": shop("", "Base.Party"), **others}))
    both = "classdiagram Shop { class Firm extends Base.Party; class Lobby extends Law.Party; }"
    result = cdevo.compare(old, cdevo.load(write(tmp_path, {"Shop.cd": both})))
    assert (result.verdict, {it.subject for it in result.changes}) == ("generalisation", {"Lobby", "Law.Party"})
    with pytest.raises(cdevo.DiagramError, match=r"could be Base\.Party or Law\.Party"):
        cdevo.load(write(tmp_path, {"Shop.cd": shop("import Base.*; import Law.*;")}))


def test_each_file_keeps_its_own_explicit_imports(tmp_path):
    base = "import java.util.Date; classdiagram Base { class Party { Date born; } }"
    path = write(tmp_path, {"Shop.cd": shop("import Base.*; import java.sql.Date;"), "Base.cd": base})
    assert_means(path, cd("class Party { java.util.Date born; } class Firm extends Party;"))


def test_lines_and_errors_cite_the_file_that_they_are_in(tmp_path):
    write(tmp_path, {"a/Shop.cd": shop("import Base.*;"), "a/Base.cd": BASE})
    write(tmp_path, {"b/Shop.cd": shop("import Base.*;"), "b/Base.cd": BASE.replace("String", "\n int")})
    assert "b/Base.cd:3" in command("diff", "a/Shop.cd", "b/Shop.cd", cwd=tmp_path).stdout
    [change] = json.loads(command("diff", "a/Shop.cd", "b/Shop.cd", "--format=json", cwd=tmp_path).stdout)["changes"]
    assert [change[key] for key in ("old_path", "old_line", "new_path", "new_line")] == ["a/Base.cd", 2, "b/Base.cd", 3]
    assert command("diff", "a/Shop.cd", "b/Shop.cd", "--no-imports", cwd=tmp_path).returncode == 0
    write(tmp_path, {"b/Base.cd": BASE.replace("class Lone", "clas Lone")})
    assert command("check", "b/Shop.cd", cwd=tmp_path).stderr.startswith("b/Base.cd:3:3: expected")
    write(tmp_path, {"b/Base.cd": "classdiagram Base {\n\n\n\n\n abstract class X; class Party { X x; } }"})
    assert "  b/Base.cd:6: abstract class X;" in command("check", "b/Shop.cd", cwd=tmp_path).stdout


def puml(*lines):
    return "\n".join(["@startuml", *lines, "@enduml", ""])


PARTY = puml("class Party {", "name : String", "}", "class Lone")


@pytest.mark.parametrize(
    ("lines", "included"),
    [
        (["!include ../lib/base.txt"], PARTY),
        (['!$lib = "../lib"', "!include $lib/base.txt", "!include_once ../lib/base.txt"], PARTY),
        (["!include ../lib/base.txt!1"], puml("class Party") + PARTY),
        (["!include ../lib/base.txt!B"], puml("class Party") + PARTY.replace("startuml", "startuml(id=B)")),
        (["!includesub ../lib/base.txt!S"], puml("Party : x", "!startsub S", "Party : name : String", "!endsub")),
        (["!include ../lib/base.txt"], "!include ../doc/shop.puml\n!include base.txt\nParty : name : String"),
    ],
)
def test_plantuml_includes(repo, lines, included):
    files = {"doc/shop.puml": puml(*lines, "class Firm extends Party"), "lib/base.txt": included}
    assert_means(write(repo.path, files), WHOLE)


def test_a_file_that_only_includes_others_shows_them_all(tmp_path):
    path = write(tmp_path, {"all.puml": puml("!include base.puml"), "base.puml": PARTY})
    assert_means(path, cd("class Party { String name; } class Lone;"))


def ecore(*classes):
    body = "\n".join(f'<eClassifiers xsi:type="ecore:{it}</eClassifiers>' for it in classes)
    return f'<ecore:EPackage xmlns:xsi="x" xmlns:ecore="e" name="p">\n{body}\n</ecore:EPackage>'


def test_ecore_references_and_opposites_across_files(repo):
    def reference(name, target, opposite):
        addresses = f'eType="ecore:EClass {target}" eOpposite="{target}/{opposite}"'
        return f'<eStructuralFeatures xsi:type="ecore:EReference" name="{name}" {addresses}/>'

    cash = '<eStructuralFeatures xsi:type="ecore:EAttribute" name="cash" eType="../my%20base.ecore#//Money"/>'
    firm = 'EClass" name="Firm" eSuperTypes="../my%20base.ecore#//@eClassifiers.0">' + cash
    files = {
        "m/shop.ecore": ecore(firm + reference("owner", "../my%20base.ecore#//Party", "firm")),
        "my base.ecore": ecore(
            'EClass" name="Party">' + reference("firm", "m/shop.ecore#//Firm", "owner"),
            'EClass" name="Lone">',
            'EDataType" name="Money">',
        ),
    }
    whole = "class Party; class Firm extends Party { Optional<Money> cash; }"
    assert_means(write(repo.path, files), cd(whole + "association [0..1] Firm <-> (owner) Party [0..1];"))


@pytest.mark.parametrize(
    "address", ["../secret.puml", "{outside}/secret.puml", "link.puml", "up/secret.puml", ".git/x"]
)
@pytest.mark.parametrize("in_repository", [True, False])
def test_nothing_outside_is_read(repo, address, in_repository):
    outside = repo.path.parent
    folder = repo.path if in_repository else outside / "plain"
    write(outside, {"secret.puml": puml("Party : secret : int")})
    text = puml(f"!include {address.format(outside=outside)}", "class Firm extends Party")
    path = write(folder, {"shop.puml": text, **({".git/x": "Party : secret : int"} if in_repository else {})})
    (folder / "link.puml").symlink_to(outside / "secret.puml")
    (folder / "up").symlink_to("..")
    diagram = cdevo.load(path)
    assert diagram.types["Party"].attributes == ()
    assert "was not read" in diagram.warnings[0].message
