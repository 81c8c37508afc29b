"""Other people's PlantUML, Mermaid and Ecore files."""

import json
import random

import pytest

import cdevo
from cdevo.report.show import diagram_text
from tests.notations.agreement import disagreements
from tests.support.needs import corpus, first_quickly
from tests.support.repos import Repo

TRANSIENT = "a transient opposite is not compared, so its association is one-way"
EXCEPTIONS = {
    "mermaid/ARCtrl/DesignPrinciples.md": "a triangle at both ends would be an inheritance cycle",
    "ecore/ttc2018liveContest/Ecore.ecore": TRANSIENT,
    "ecore/ecore-glsp/ecore.ecore": TRANSIENT,
    "ecore/pyecore/Ecore.ecore": TRANSIENT,
    "ecore/Vitruv-Change/atomicModelChange.ecore": "a type parameter is no class; it stands for its bound",
}


def table():
    folder = corpus() / "notations"
    return [(folder / row["file"], row) for row in map(json.loads, (folder / "parsed.jsonl").read_text().splitlines())]


def test_every_file_reads_as_its_own_parser_reads_it():
    assert {row["file"] for path, row in table() if disagreements(path, row)} == EXCEPTIONS.keys()


@pytest.mark.parametrize("start", first_quickly(0, 1, 2, 3))
def test_what_show_prints_means_the_same(start):
    for path in [*(path for path, _ in table()), *sorted((corpus() / "dialects").iterdir())][start::4]:
        diagram = cdevo.load(path)
        result = cdevo.compare(diagram, cdevo.parse(diagram_text(diagram, []), "shown.cd"), witnesses=1)
        assert result.verdict == "equivalent", (path.name, result.changes[:2])


@pytest.mark.parametrize("rounds", first_quickly(1, 8))
def test_a_damaged_file_gives_a_result_or_a_diagram_error(rounds):
    source, outcomes = random.Random(rounds), set()
    for path in [path for path, _ in table() if path.stat().st_size < 12_000] * rounds:
        data = bytearray(path.read_bytes())
        for _ in range(source.randint(1, 4)):
            at, other = source.randrange(len(data) + 1), source.randrange(len(data) + 1)
            marks = source.choice(b'<>"{}[]~.-:(!').to_bytes() * source.choice([1, 2, 900])
            data[at : at + source.choice([0, 1, 5, 40])] = source.choice(
                [b"", source.randbytes(1), data[other : other + 30], marks]
            )
        try:
            damaged = cdevo.parse(bytes(data), path.name)
        except cdevo.DiagramError as error:
            outcomes.add("refused")
            assert min(error.line, error.column) >= 1
        else:
            outcomes.add(cdevo.compare(cdevo.load(path), damaged, witnesses=1).verdict)
    assert outcomes >= {"refused", "equivalent", "incomparable"}


@pytest.mark.parametrize("name", first_quickly("identifiers", "addressbook", "quarkus-registry", "occi", "teslaris"))
def test_the_histories_are_decided(name, tmp_path):
    repo = Repo.create(tmp_path / "repo")
    versions = sorted((corpus() / "notations/histories" / name).iterdir())
    for path in versions:
        repo.commit(path.stem, path.read_bytes(), f"model{path.suffix}")
    labels = [label for _, label in repo.labels(f"model{versions[0].suffix}")]
    assert len(labels) == len(versions)
    assert set(labels) <= {"added", "equivalent", "refinement", "generalisation", "incomparable"}
