import json

import pytest

from tests.support.diagrams import cd

BASE = "classdiagram Base {\n  abstract class Party;\n  class Person extends Party { String name; }\n}\n"
PULLED_UP = "classdiagram Base {\n  abstract class Party { String name; }\n  class Person extends Party;\n}\n"
SHOP = "import Base.*;\nclassdiagram Shop {\n  class Firm extends Party;\n}\n"
MALL = "import Shop.*;\nclassdiagram Mall {\n  class Mall { Firm owner; }\n}\n"


@pytest.fixture
def shop(repo):
    for name, text in {"Base.cd": BASE, "Shop.cd": SHOP, "Mall.cd": MALL, "Other.cd": cd("class Base;")}.items():
        repo.stage(text, name)
    repo.commit("add")
    return repo


def judged(repo, *arguments):
    files = json.loads(repo.cdevo(*(arguments or ["hook"]), "--format=json").stdout)["files"]
    return {it["path"]: it["comparison"]["verdict"] if it["comparison"] else it["status"] for it in files}


def test_a_refactoring_that_changes_an_importer_is_blocked_and_told_once(shop):
    shop.stage(PULLED_UP, "Base.cd")
    shop.write(BASE, "Base.cd")
    assert judged(shop) == {"Base.cd": "equivalent", "Mall.cd": "incomparable", "Shop.cd": "incomparable"}
    result = shop.cdevo("hook")
    assert (result.returncode, result.stdout.count("  both  "), "Base.cd:2" in result.stdout) == (1, 1, True)
    assert "this also changes Shop.cd (incomparable)" in result.stdout
    assert shop.cdevo("hook", "--no-imports").returncode == 0


def test_a_change_to_the_imported_file_itself_names_the_importers(shop):
    shop.stage(BASE.replace("String", "int"), "Base.cd")
    for output_format in ("text", "markdown"):
        output = shop.cdevo("hook", "--format", output_format).stdout
        assert "this also changes Mall.cd, Shop.cd (incomparable)" in output
        assert "Shop.cd: incomparable" not in output


def test_an_unrelated_class_changes_nothing_for_importers(shop):
    shop.stage(BASE.replace("  abstract", "  class Lone;\n  abstract"), "Base.cd")
    assert judged(shop) == {"Base.cd": "generalisation"}


def test_an_imported_file_that_breaks_goes_or_comes(shop):
    shop.stage("classdiagram Base {", "Base.cd")
    assert judged(shop) == dict.fromkeys(["Base.cd", "Mall.cd", "Shop.cd"], "unreadable")
    shop.git("rm", "-qf", "Base.cd")
    assert judged(shop) == {"Base.cd": "deleted", "Mall.cd": "incomparable", "Shop.cd": "incomparable"}
    shop.commit("delete")
    shop.stage(BASE, "Base.cd")
    assert judged(shop)["Shop.cd"] == "incomparable"


def test_splitting_a_diagram_is_equivalent(repo):
    repo.commit(
        "add",
        cd("abstract class Party; class Person extends Party { String name; } class Firm extends Party;"),
        "Shop.cd",
    )
    repo.stage(BASE, "Base.cd")
    repo.stage(SHOP, "Shop.cd")
    assert judged(repo) == {"Base.cd": "added", "Shop.cd": "equivalent"}


@pytest.mark.parametrize("inner", ["parts.txt", "parts.iuml"])
def test_an_included_file_of_any_name_wakes_the_hook(repo, inner):
    repo.stage("@startuml\n!include middle.iuml\nclass Firm\nFirm --> Bank\n@enduml\n", "shop.puml")
    repo.stage(f"!include {inner}\n", "middle.iuml")
    repo.commit("add", "Firm -> Shop\n", inner)
    repo.stage("Firm -> Mall\n", inner)
    assert repo.cdevo("hook").returncode == 0
    assert "shop.puml: incomparable" in repo.cdevo("hook", "--all-notations").stdout


def test_history_lists_what_changed_only_through_an_import_and_its_cache_is_never_stale(repo):
    repo.commit("add", SHOP.replace("Base", "lib.Base"), "app/Shop.cd")
    steps = [
        ("appears", BASE, "far/lib/Base.cd", "incomparable"),
        ("comment", "// why\n" + BASE, "far/lib/Base.cd", None),
        ("pull up", PULLED_UP, "far/lib/Base.cd", "incomparable"),
        ("a nearer one", BASE, "app/lib/Base.cd", "incomparable"),
        ("hidden by it", BASE.replace("String", "int"), "far/lib/Base.cd", None),
    ]
    expected = [("add", "added")]
    for subject, text, name, verdict in steps:
        repo.commit(subject, text, name)
        expected[:0] = [(subject, verdict)] if verdict else []
        assert repo.labels("app/Shop.cd") == expected
    repo.git("rm", "-q", "app/lib/Base.cd")
    repo.commit("goes")
    assert repo.labels("app/Shop.cd") == [("goes", "incomparable"), *expected]
    assert repo.history("app/Shop.cd") == repo.history("app/Shop.cd", "--no-cache")
    assert "through far/lib/Base.cd" in repo.cdevo("history", "app/Shop.cd").stdout
    assert repo.labels("app/Shop.cd", "--no-imports") == [("add", "added")]


def test_each_side_of_diff_and_of_the_driver_has_its_own_imports(shop):
    shop.cdevo("install", "--driver")
    shop.stage(PULLED_UP, "Base.cd")
    shop.commit("both", "// a comment\n" + SHOP, "Shop.cd")
    shop.commit("back", BASE, "Base.cd")
    assert "HEAD~1:Base.cd:2" in shop.cdevo("diff", "HEAD~2:Shop.cd", "HEAD~1:Shop.cd").stdout
    assert "Shop.cd: incomparable" in shop.git("diff", "HEAD~2", "HEAD~1", "--", "Shop.cd")
    shop.write(PULLED_UP, "Base.cd")
    assert shop.cdevo("diff", "Shop.cd").returncode == 1


def test_an_import_with_an_accent_is_found_in_any_locale(repo):
    repo.stage(SHOP.replace("Base", "Basé"), "Shop.cd")
    repo.commit("add", BASE, "Basé.cd")
    repo.stage(PULLED_UP, "Basé.cd")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert "Shop.cd: incomparable" in repo.cdevo("hook", env=ascii_only).stdout
