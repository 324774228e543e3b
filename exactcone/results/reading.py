"""What was read from the input, as a certificate records it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal

from exactcone.documents.blocks import Block, Headline
from exactcone.documents.messages import Message
from exactcone.documents.notation import counted, name, names, some
from exactcone.exact.shapes import About, FileRecord, LeftOutRecord, OptionsRecord
from exactcone.formats.tables.options import option_of
from exactcone.results.parts import Part
from exactcone.results.reading_record import how_read

_MOST_CHARACTERS = 140
REASONS = {
    "layout": "skipped as titles, units, headings or notes",
    "where": "left out by --where",
    "missing": "dropped for missing values",
    "unscored": "dropped for having no weighted metric",
}


@dataclass(frozen=True)
class Omission(Part):
    """How many rows were left out for a ``reason``, and the first ``rows`` of them."""

    reason: str
    count: int
    rows: tuple[str, ...]


@dataclass(frozen=True)
class Reading(Part):
    """What was read: the columns ``used`` and ``ignored``, and the rows kept and ``dropped``.

    ``id`` names the rows. ``alerts`` are the warnings about what can turn the verdict.
    """

    name: str | None
    sha256: str | None
    rows: int | None
    dropped: int
    used: tuple[str, ...]
    ignored: tuple[str, ...]
    files: tuple[str, ...] = ()
    id: str | None = None
    left_out: tuple[Omission, ...] = ()
    alerts: tuple[str, ...] = ()

    @classmethod
    def of(cls, about: About, rows: int | None, used: tuple[str, ...]) -> Reading:
        source = about["input"]
        return cls(
            source["name"] if source else None,
            source["sha256"] if source else None,
            rows,
            about["dropped"],
            used,
            tuple(about["ignored"]),
            tuple(file["name"] for file in files_of(about)),
            id_of(about),
            tuple(Omission(e["reason"], e["count"], tuple(e["rows"])) for e in left_out_of(about)),
            alerts_of(about),
        )

    def sentences(self, *, brief: bool = True) -> list[str]:
        """Three sentences. If ``brief``, a list of columns is cut to about a line and a half."""
        if self.rows is None:
            return []
        counts = [f"{self.rows:,} used", f"{self.dropped:,} {REASONS['missing']}"]
        counts += [f"{e.count:,} {REASONS['where']}" for e in self.left_out if e.reason == "where"]
        listed = _few if brief else names
        ignored = listed(self.ignored) or "none"
        if self.id is not None and self.id not in self.ignored:
            ignored += f"; {name(self.id)} names the rows, and is no metric"
        files = f", from {len(self.files)} files" if len(self.files) > 1 else ""
        return [
            f"Rows: {', '.join(counts)}{files}.",
            f"Columns used: {listed(self.used)}.",
            f"Columns ignored: {ignored}.",
        ]


def _few(columns: Sequence[str]) -> str:
    lengths = accumulate(len(name(column)) + 2 for column in columns)
    count = max(1, sum(length <= _MOST_CHARACTERS for length in lengths))
    if (more := len(columns) - count) < 2:
        return names(columns)
    return f"{names(columns[:count])} and {more:,} more, which --json lists"


def files_of(about: About) -> list[FileRecord]:
    stacked = about["table"]["stacked"] if "table" in about else []
    return [about["input"], *stacked] if about["input"] else []


def options_of(about: About) -> OptionsRecord:
    if about["input"]:
        return about["input"]["options"]
    return (about["table"]["options"] if "table" in about else None) or {}


def id_of(about: About) -> str | None:
    """Format version 1 knows the column that names the rows only as an option."""
    stated = options_of(about).get("id")
    return about["table"]["id"] if "table" in about else None if stated is None else str(stated)


def left_out_of(about: About) -> list[LeftOutRecord]:
    if "table" in about:
        return about["table"]["left_out"]
    return [{"reason": "missing", "count": about["dropped"], "rows": []}] * (about["dropped"] > 0)


def manner_of(about: About) -> str:
    """How the table was read, in sentences, if the certificate records that."""
    if "table" not in about or "reading" not in about["table"]:
        return ""
    return how_read(about["table"]["reading"], [file["name"] for file in files_of(about)])


def alerts_of(about: About) -> tuple[str, ...]:
    """The reader's warnings about what can turn a verdict."""
    return _messages(about, "alerts")


def warnings_of(about: About) -> tuple[str, ...]:
    """All of the reader's warnings, the alerts first."""
    return _messages(about, "alerts") + _messages(about, "warnings")


def _messages(about: About, key: Literal["alerts", "warnings"]) -> tuple[str, ...]:
    """A text gets the options of the recorded message that spells it, so the two cannot differ."""
    if "table" not in about:
        return ()
    recorded = map(Message.from_json, about["table"].get("messages", ()))
    by_text = {str(message): message for message in recorded}
    return tuple(by_text.get(text, text) for text in about["table"][key])


def flags(options: OptionsRecord) -> str:
    """The options as they would be typed."""
    return " ".join(
        f"{option_of(key)} {each!r}"
        for key, value in options.items()
        for each in (value if isinstance(value, list) else [value])
    )


def omitted(omission: LeftOutRecord, most: int) -> str:
    """The first few rows of an omission, and a count of the others."""
    shown = omission["rows"][:most]
    more = omission["count"] - len(shown)
    return some([*shown, f"{more:,} more"] if more and shown else shown, most + 1)


def omissions(about: About) -> list[str]:
    """A sentence for each kind of thing that the reading left out."""
    told = [
        f"{counted(each['count'], 'row')} {'was' if each['count'] == 1 else 'were'} "
        f"{REASONS[each['reason']]}: {omitted(each, 5)}."
        for each in left_out_of(about)
    ]
    if (column := id_of(about)) is not None:
        told.append(f"The rows are named by column {column!r}, which is no metric.")
    if ignored := [repr(each) for each in about["ignored"] if each != column]:
        told.append(f"It leaves out {counted(len(ignored), 'column')}: {some(ignored, 20)}.")
    return told


def with_alerts(
    blocks: Sequence[Block], alerts: Sequence[str], title: str = "Warning"
) -> list[Block]:
    """The blocks, with each alert right after the verdicts that they begin with."""
    count = next((i for i, b in enumerate(blocks) if not isinstance(b, Headline)), len(blocks))
    added = [Headline(f"{title}: {alert}.", "open") for alert in alerts]
    return [*blocks[:count], *added, *blocks[count:]]
