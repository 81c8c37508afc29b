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
    def link_count(self) -> int:
        """A symmetric channel's count includes the reverse of each link already."""
        return sum(
            count * (len(channel.forth) + (0 if channel.symmetric else len(channel.back)))
            for channel, count in zip(self.network.channels, self.links, strict=True)
        )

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
        return plain + sum(load.link_count for load in self.loads)
