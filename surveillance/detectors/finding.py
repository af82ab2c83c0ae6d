from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """A pattern in one day's order flow. Times, prices and ids are the engine's."""

    detector: str
    key: str  # unique among the detector's findings of that market and day, and the same each time
    security: str
    members: tuple[int, ...]
    start: int
    end: int
    first_sequence: int
    last_sequence: int
    orders: tuple[str, ...]
    figures: dict[str, int | str]  # what was measured, and the thresholds that applied
    link: str = ""  # the page of a record that it rests on
