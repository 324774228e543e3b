"""How a verdict shows in the headline that tells it."""

from typing import Literal

TONES: dict[str, Literal["good", "bad", "open"]] = {
    "holds": "good",
    "fails": "bad",
    "undecided": "open",
}
