"""What a search may spend: time, and the size of what it builds."""

import time

MAX_OBJECTS = 10_000
MAX_LINKS = 1_000_000


class TooLarge(Exception):
    """The object model is beyond what is built. The text says in what way."""


class OutOfTime(Exception):
    pass


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        return self._end - time.monotonic()

    def check(self) -> None:
        if self.remaining <= 0:
            raise OutOfTime

    def share(self, fraction: float) -> "Deadline":
        """An earlier deadline, which leaves the rest of the time to others."""
        return Deadline(self.remaining * fraction)
