"""Makes one syntax tree of a diagram and the diagrams that it imports."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache, partial

from cdevo.diagram.imports import ImportedFile
from cdevo.diagram.model import simple_name
from cdevo.diagram.names import Names
from cdevo.diagram.source import Source
from cdevo.diagram.syntax import AssociationSyntax, DiagramSyntax, TypeReference, TypeSyntax
from cdevo.errors import ForeignFileError
from cdevo.notations.imports.connected import connected_part, draft_name, rewritten_association, rewritten_type
from cdevo.notations.imports.search import prefixes_of

Read = Callable[[Source], DiagramSyntax]


class _Unit:
    """One file."""

    def __init__(self, path: str, syntax: DiagramSyntax, start: int, home: str) -> None:
        self.path = path
        self.syntax = syntax
        self.start = start
        self.home = home
        self.names = Names((it.identity for it in syntax.types), syntax.package, syntax.name, syntax.imports)
        self.imported: list[tuple[_Unit, str]] = []
        """The files that it imports whole, each with the package block that is meant."""

    def declared(self, name: str, block: str = "") -> list[str]:
        return [draft_name(self.home, it) for it in self.names.candidates(name, block)]

    def references(self) -> Iterator[tuple[TypeReference, str]]:
        for type_ in self.syntax.types:
            for written in (*type_.supertypes, *(it.type for it in type_.attributes)):
                yield from ((part, type_.package) for part in written.parts())
        for it in self.syntax.associations:
            yield from ((part, it.package) for end in (it.left, it.right) for part in end.type.parts())


def linked(syntax: DiagramSyntax, source: Source, read: Read) -> DiagramSyntax:
    return _Linker(syntax, source, read).syntax() if source.imports else syntax


class _Linker:
    def __init__(self, syntax: DiagramSyntax, source: Source, read: Read) -> None:
        self._source = source
        self._read = read
        self._own = _Unit("", syntax, 0, "")
        self._units: dict[str, _Unit | None] = {"": self._own}
        self._reached = [self._own]
        self._homes = {syntax.name}
        self._declaring: dict[str, list[_Unit]] = defaultdict(list)
        for unit in self._reached:
            self._follow(unit)

    def syntax(self) -> DiagramSyntax:
        own = self._own.syntax
        if len(self._reached) == 1:
            return own
        types = [self._type(unit, it) for unit in self._reached for it in unit.syntax.types]
        associations = [self._association(unit, it) for unit in self._reached for it in unit.syntax.associations]
        seeds = [it.identity for it in own.types]
        seeds += [end.type.sought for it in associations[: len(own.associations)] for end in (it.left, it.right)]
        part = connected_part(own._replace(types=tuple(types), associations=tuple(associations)), seeds)
        return part._replace(words=own.words + part.words)

    def _follow(self, unit: _Unit) -> None:
        for name in dict.fromkeys(simple_name(it.name) for it in unit.syntax.types):
            self._declaring[name].append(unit)
        for name in unit.syntax.imports:
            other, rest = self._unit_for(unit, name.removesuffix(".*"))
            if other and (name.endswith("*") or not rest):
                unit.imported.append((other, rest))
        for reference, block in unit.references():
            if "." in reference.name and not unit.declared(reference.name, block):
                self._unit_for(unit, unit.names.expanded(reference.name))

    def _unit_for(self, importer: _Unit, name: str) -> tuple[_Unit | None, str]:
        """The file that a dotted name leads to, and the rest of the name."""
        for prefix in prefixes_of(name):
            if file := self._source.imports.get((importer.path, prefix)):
                if file.path not in self._units:
                    self._units[file.path] = self._open(file)
                return self._units[file.path], name[len(prefix) + 1 :]
        return None, name

    def _open(self, file: ImportedFile) -> _Unit | None:
        try:
            start = self._source.open(file).start
            syntax = _syntax_of(file, self._read)
        except ForeignFileError:
            return None
        home = syntax.name
        if home in self._homes:
            home = file.path.rpartition(".")[0].replace("/", ".")
            home += "_" * (home in self._homes)
        self._homes.add(home)
        self._reached.append(_Unit(file.path, syntax, start, home))
        return self._reached[-1]

    def _type(self, unit: _Unit, type_: TypeSyntax) -> TypeSyntax:
        type_ = rewritten_type(type_, partial(self._with_target, unit, type_.package))
        return type_._replace(
            name=draft_name(unit.home, type_.identity),
            package="",
            home=unit.home,
            offset=type_.offset + unit.start,
            attributes=tuple(it._replace(offset=it.offset + unit.start) for it in type_.attributes),
            constant_offsets=tuple(offset + unit.start for offset in type_.constant_offsets),
        )

    def _association(self, unit: _Unit, association: AssociationSyntax) -> AssociationSyntax:
        association = rewritten_association(association, partial(self._with_target, unit, association.package))
        return association._replace(package="", offset=association.offset + unit.start)

    def _with_target(self, unit: _Unit, block: str, reference: TypeReference) -> TypeReference:
        offset = reference.offset + unit.start
        found = next(filter(None, self._meanings(unit, reference.name, block)), [])
        if len(found) > 1:
            choices = " or ".join(it.replace("/", ".") for it in found[:5])
            raise self._source.error(f"{reference.name} is ambiguous: it could be {choices}", offset)
        arguments = tuple(self._with_target(unit, block, it) for it in reference.arguments)
        target = found[0] if found else unit.names.expanded(reference.name)
        return reference._replace(target=target, arguments=arguments, offset=offset)

    def _meanings(self, unit: _Unit, written: str, block: str) -> Iterator[list[str]]:
        """From the nearest to the farthest."""
        yield unit.declared(written, block)
        name = unit.names.expanded(written)
        declaring = self._declaring.get(simple_name(name), [])
        if not declaring:
            return
        other, rest = self._unit_for(unit, name) if "." in name else (None, name)
        if other:
            # A file may be named after its main type.
            name = rest or simple_name(name)
            yield other.declared(name)
        nearby = (it for other, inner in unit.imported for it in other.declared(name, inner) if other in declaring)
        yield list(dict.fromkeys(nearby))
        yield [it for other in declaring if other is not unit for it in other.declared(name)]


# Many diagrams import the same files, and most versions of one diagram the same texts.
@lru_cache(maxsize=1024)
def _syntax_of(file: ImportedFile, read: Read) -> DiagramSyntax:
    return read(Source(file.content, file.name))
