"""How many objects and links an object model is to have."""

from typing import NamedTuple

from cdevo.semantics.fields import Field
from cdevo.solve.counting.network import Network


class Load(NamedTuple):
    """The number of objects in each of a network's cells, and of links in each of its channels."""

    network: Network
    sizes: list[int]
    links: list[int]

    @property
    def has_wanted_link(self) -> bool:
        patterns = self.network.family.wanted
        return any(self.links[channel] for pattern in patterns for channel in self.network.fitting(pattern))


class Plan(NamedTuple):
    counts: dict[str, int]
    """Objects by class."""
    plain: list[Field]
    """Fields that only need their lower bound met."""
    loads: list[Load]

    @property
    def link_count(self) -> int:
        plain = sum(field.lower * self.counts.get(name, 0) for field in self.plain for name in field.owners)
        return plain + sum(
            links * (len(channel.forth) + len(channel.back))
            for load in self.loads
            for channel, links in zip(load.network.channels, load.links, strict=True)
        )
