"""Gives names their packages as PlantUML does, which depends on the order of the lines."""

from collections import defaultdict

Path = tuple[str, ...]


class Scopes:
    def __init__(self) -> None:
        self.separator: str | None = "."
        self.open: list[Path] = [()]
        self.groups: set[Path] = set()
        self._known: set[Path] = set()
        self._by_name: dict[str, list[Path]] = defaultdict(list)

    def find(self, name: str, *, reuse: bool) -> Path:
        """A line reuses a simple name that occurs once anywhere. A declaration makes it anew in the open package."""
        current, separator = self.open[-1], self.separator
        namesakes = self._by_name[name]
        if separator is None:
            return namesakes[0] if namesakes else self._add((*current, name))
        if reuse and len(namesakes) == 1 and namesakes[0] != current and separator not in name:
            return namesakes[0]
        parts = tuple(part for part in name.split(separator) if part) or (name,)
        if name.startswith(separator) or (len(parts) > 1 and parts[:1] in self._known):
            return self._add(parts)
        if reuse and len(namesakes) == 1 and namesakes[0] != current:
            return namesakes[0]
        return self._add(current + parts)

    def enter(self, name: str | None) -> None:
        """A group without a name only keeps its contents together."""
        path = self.find(name, reuse=False) if name else self.open[-1]
        self.groups.add(path)
        self.open.append(path)

    def _add(self, path: Path) -> Path:
        for length in range(1, len(path) + 1):
            if path[:length] not in self._known:
                self._known.add(path[:length])
                self._by_name[path[length - 1]].append(path[:length])
        return path
