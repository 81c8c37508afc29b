"""Generated diagrams and histories. The benchmark uses these too."""

import random
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cdevo.git.fixture import Snapshot, build_repository

_TYPES = ["int", "long", "String", "Date", "boolean", "Optional<String>", "Status"]
_FAR_ENDS = ["[*]", "[0..1]", "[1]", "[1..*]", "[0..3]"]
_LIBRARY_TYPES = {"String", "Integer", "Long", "Double", "Boolean", "LocalDate", "Set", "List", "Map", "Optional"}
_NEAR_ENDS = ["[*]", "[*]", "[0..1]"]


class Model:
    """Classes with three attributes each, a fifth of them subclasses, and one association for each class."""

    def __init__(self, classes: int, far_ends: Sequence[str] = _FAR_ENDS) -> None:
        self._far_ends = far_ends
        self._random = random.Random(1)
        pick = self._random.choice
        self._attributes = [{f"a{index}_{n}": pick(_TYPES) for n in range(3)} for index in range(classes)]
        self._associations = [
            [pick(_NEAR_ENDS), pick(["->", "->", "<->"]), self._random.randrange(index), pick(far_ends)]
            for index in range(1, classes)
        ]
        self._edits = 0

    def edit(self) -> None:
        """Changes one multiplicity, one attribute's type or one attribute's name."""
        pick = self._random.choice
        self._edits += 1
        attributes = pick(self._attributes)
        name = pick(list(attributes))
        if self._edits % 2:
            association = pick(self._associations)
            association[3] = pick([end for end in self._far_ends if end != association[3]])
        elif self._edits % 4:
            attributes[name] = pick([type_ for type_ in _TYPES if type_ != attributes[name]])
        else:
            attributes[f"renamed{self._edits}"] = attributes.pop(name)

    def text(self) -> bytes:
        lines = ["classdiagram Generated {", "  enum Status { OPEN, CLOSED; }"]
        for index, attributes in enumerate(self._attributes):
            parent = f" extends C{index - 1}" if index % 5 == 4 else ""
            lines += [f"  class C{index}{parent} {{", *(f"    {t} {n};" for n, t in attributes.items()), "  }"]
        for index, (near, arrow, target, far) in enumerate(self._associations, 1):
            lines.append(f"  association {near} C{index} (from{index}) {arrow} (to{index}) C{target} {far};")
        return "\n".join([*lines, "}\n"]).encode()

    def versions(self, count: int, only_bounds: bool = False) -> Iterator[bytes]:
        for _ in range(count):
            yield self.text()
            self._edits += only_bounds and self._edits % 2
            self.edit()


def commit_versions(folder: Path, versions: Iterable[bytes], name: str = "model.cd") -> Path:
    """Commits the versions one after the other, and returns the diagram's path."""
    start = datetime(2020, 1, 1, tzinfo=UTC)
    snapshots = (
        Snapshot(name, content, f"Version {number}", "Benchmark", start + timedelta(days=number))
        for number, content in enumerate(versions, 1)
    )
    build_repository(folder, snapshots)
    return folder / name


def commit_importing_diagrams(folder: Path, count: int) -> list[Path]:
    """A binary tree of diagrams of ten classes. Each imports its parent and extends one of its classes."""
    start = datetime(2020, 1, 1, tzinfo=UTC)
    snapshots = []
    for number in range(count):
        parent = (number - 1) // 2
        text = Model(10).text().decode().replace("Generated", f"D{number}")
        text = re.sub(r"\b(C\d+|Status)\b", rf"\1_{number}", text)
        if number:
            text = f"import lib.D{parent}.*;\n" + text.replace(
                f"class C0_{number}", f"class C0_{number} extends C1_{parent}"
            )
        snapshots.append(Snapshot(f"lib/D{number}.cd", text.encode(), f"Add D{number}", "Benchmark", start))
    build_repository(folder, snapshots)
    return [folder / snapshot.path for snapshot in snapshots]


def tree_of_classes(count: int) -> bytes:
    """Half of the children are mandatory, and four in five have exactly one parent."""
    pick = random.Random(1)
    lines = [f"class C{number} {{ int a{number}; }}" for number in range(count)]
    for number in range(1, count):
        near, far = pick.choice(["[1]"] * 4 + ["[*]"]), pick.choice(["[1]", "[1..*]", "[0..1]", "[*]"])
        lines.append(f"association {near} C{pick.randrange(number)} {pick.choice(['->', '<->'])} C{number} {far};")
    return "\n".join(["classdiagram Tree {", *lines, "}\n"]).encode()


def commit_among_others(folder: Path, diagrams: dict[str, list[bytes]], total: int) -> None:
    """Spreads the diagrams' versions evenly among commits that each edit one of 2,000 other files."""
    steps = [
        (path, versions[at]) for at in range(max(map(len, diagrams.values()))) for path, versions in diagrams.items()
    ]
    places = {total * at // len(steps): step for at, step in enumerate(steps)}
    start = datetime(2020, 1, 1, tzinfo=UTC)

    def snapshot(number: int) -> Snapshot:
        other = f"src/part{number % 40}/file{number % 2000}.txt", b"%d" % number
        return Snapshot(*places.get(number, other), f"Commit {number}", "Benchmark", start + timedelta(minutes=number))

    build_repository(folder, map(snapshot, range(total)))


def disjoint_copies(content: bytes, count: int) -> bytes:
    """A PlantUML or Ecore text with each of its types `count` times, under different names."""
    text = content.decode()
    if "<eClassifiers" in text:
        start, end = text.index("<eClassifiers"), text.rindex("</ecore:EPackage>")
        pattern = r'(<eClassifiers[^>]*? name="|(?<![\w/])#//)(\w+)'
    else:
        start, end = text.index("\n", text.index("@startuml")), text.rindex("@enduml")
        names = set(re.findall(r"\b[A-Z]\w*[a-z]\w*", text)) - _LIBRARY_TYPES
        pattern = rf"(package +(?=\w)|\b(?=(?:{'|'.join(sorted(names))})\b))(\w+)"
    copies = (
        re.sub(pattern, rf"\g<1>\g<2>{'' if number == 0 else f'Copy{number}'}", text[start:end])
        for number in range(count)
    )
    return (text[:start] + "".join(copies) + text[end:]).encode()
