"""What was read from the input, as a certificate records it."""

from __future__ import annotations

from dataclasses import dataclass

from exactcone.documents.notation import names
from exactcone.exact.shapes import About


@dataclass(frozen=True)
class Reading:
    """What was read: the columns ``used`` and ``ignored``, and the rows kept and ``dropped``."""

    name: str | None
    sha256: str | None
    rows: int | None
    dropped: int
    used: tuple[str, ...]
    ignored: tuple[str, ...]

    @classmethod
    def of(cls, about: About, rows: int | None, used: tuple[str, ...]) -> Reading:
        source = about["input"]
        name, digest = (source["name"], source["sha256"]) if source else (None, None)
        return cls(name, digest, rows, about["dropped"], used, tuple(about["ignored"]))

    def sentences(self) -> list[str]:
        if self.rows is None:
            return []
        return [
            f"Rows: {self.rows:,} used, {self.dropped:,} dropped for missing values.",
            f"Columns used: {names(self.used)}.",
            f"Columns ignored: {names(self.ignored) or 'none'}.",
        ]
