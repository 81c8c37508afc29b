"""Real Alloy as a second opinion, at the scopes on both sides of the smallest witness."""

import pytest

import cdevo
from cdevo.report.alloy import alloy_module
from cdevo.semantics.flatten import flatten
from cdevo.semantics.pairing import pair_up
from tests.support import alloy
from tests.support.command import cdevo as command
from tests.support.diagrams import cd, smallest
from tests.support.needs import CASES, require
from tests.support.random_diagrams import random_pair

# Alloy takes minutes beyond this, so larger witnesses are only checked to be absent here.
LARGEST_SCOPE = 6
SEEDS = [seed for seed in range(1000, 1090) if len(set(random_pair(seed))) == 2][:45]


def check_against_alloy(old, new, tmp_path):
    require(alloy.why_unavailable())
    sizes = dict(zip(("removed", "added"), smallest(cdevo.compare(old, new, world="sealed")), strict=True))
    scopes = {min(scope, LARGEST_SCOPE) for size in sizes.values() if size for scope in (size - 1, size)} - {0}
    for scope in sorted(scopes or {4}):
        module = tmp_path / "module.als"
        module.write_text(alloy_module(*map(flatten, pair_up(old, new)), scope))
        expected = {name for name, size in sizes.items() if 0 < size <= scope}
        assert alloy.satisfiable(module, tmp_path / f"scope{scope}") == expected, scope


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
@pytest.mark.slow
def test_cases(case, tmp_path):
    check_against_alloy(cdevo.load(case / "old.cd"), cdevo.load(case / "new.cd"), tmp_path)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_random_pairs(seed, tmp_path):
    check_against_alloy(*map(cdevo.parse, random_pair(seed)), tmp_path)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("class sig { int fact; } class Obj; class Größe; class Gr__e;", "class sig { long fact; } class Obj;"),
        ("class A { a.T x; b.T y; }", "class A { b.T x; T y; }"),
        (
            "class A { a.T x; } class B { b.T x; } class C { T x; }",
            "class A { T x; } class B { T x; } class C { a.T x; }",
        ),
        ("class A; association A -> A [0..1000000];", "class A; association A -> A [2..999999];"),
        (
            "enum E { A, B, C, D, F } class K; association K -> E [0..4];",
            "enum E { A, B, C, D, F } class K { Set<E> e; }",
        ),
        ("class A { int x; }", "abstract class A { int x; }"),
    ],
)
@pytest.mark.slow
def test_awkward_names_and_numbers(old, new, tmp_path):
    old, new = cdevo.parse(cd(old)), cdevo.parse(cd(new))
    require(alloy.why_unavailable())
    sizes = smallest(cdevo.compare(old, new, 2))
    (tmp_path / "module.als").write_text(alloy_module(flatten(old), flatten(new), 2))
    expected = {name for name, size in zip(("removed", "added"), sizes, strict=True) if size}
    assert alloy.satisfiable(tmp_path / "module.als", tmp_path / "out") == expected


def test_export_leaves_common_attributes_out(tmp_path):
    (tmp_path / "old.cd").write_text(cd("class A { int common; int changed; }"))
    (tmp_path / "new.cd").write_text(cd("abstract class S { int common; } class A extends S { long changed; }"))
    module = command("export", "old.cd", "new.cd", "-k", 7, cwd=tmp_path).stdout
    assert "F_changed" in module
    assert "F_common" not in module
    assert "run removed { oldDiagram and not newDiagram } for 0 but 7 Obj" in module


@pytest.mark.parametrize(("bound", "bits"), [("1", 4), ("0..2", 10)])
def test_a_large_enum_widens_integers_only_where_its_constants_are_counted(bound, bits):
    enum = f"enum E {{ {', '.join(f'C{number}' for number in range(300))} }} class A;"
    old, new = (flatten(cdevo.parse(cd(f"{enum} association A -> E [{it}];"))) for it in ("*", bound))
    assert f"5 Obj, {bits} Int" in alloy_module(old, new, 5)
