import pytest

import cdevo
from cdevo.notations.monticore import early_limits
from tests.support.diagrams import cd

FILLER = "class A {" + "".join(f"int a{number};" for number in range(7_000)) + "}\n"


def chain(length):
    return "class D0;" + "".join(f"class D{number + 1} extends D{number};\n" for number in range(length - 1))


def reading(text):
    try:
        return len(cdevo.parse(text).types)
    except cdevo.DiagramError as error:
        return str(error)


@pytest.mark.parametrize(
    ("ending", "is_refused"),
    [
        (f"association A -> A [0..{10**18 + 1}];", True),
        (f"association A -> A [0..{10**18}]; class B {{ long n = x[{10**19}]; }}", False),
        ("class B {" + "List<" * 51 + "A" + ">" * 51 + " x; }", True),
        ("class B {" + "List<" * 50 + "A" + ">" * 50 + " x; }", False),
        ("".join(f"class C{number};\n" for number in range(10_000)), True),
        ("".join(f"class C{number};\n" for number in range(9_999)), False),
        (chain(3_001), True),
        (chain(3_000), False),
    ],
    ids=range(8),
)
def test_the_early_refusal_is_the_readers_own(monkeypatch, ending, is_refused):
    early = reading(cd(FILLER + ending))
    monkeypatch.setattr(early_limits, "_FEW_TOKENS", 10**9)
    assert (early, isinstance(early, str)) == (reading(cd(FILLER + ending)), is_refused)
