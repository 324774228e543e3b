"""What a report holds. Its first screen is for a reader who knows no cones."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from exactcone.documents.blocks import (
    Block,
    Heading,
    Headline,
    Lines,
    Paragraph,
    Section,
    joined,
    sections,
)
from exactcone.documents.notation import counted
from exactcone.reports.pictures.canvas import Picture
from exactcone.reports.score_words import first_names
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.reading import Reading
from exactcone.results.result import Result, body


class Contents(NamedTuple):
    """``verdicts``, ``background`` and ``findings`` make up the first screen."""

    title: str
    facts: list[str]
    verdicts: list[Block]
    background: list[Block]
    findings: list[Block]
    details: list[Block]
    evidence: list[Block]
    pictures: Callable[[], Iterable[Picture | None]]


class Opened(NamedTuple):
    """A result's text: its headlines, what else comes before the first heading, and the rest."""

    verdicts: list[Block]
    said: list[Block]
    rest: list[Section]


def opened(result: Result) -> Opened:
    opening, *rest = sections(body(result))
    verdicts: list[Block] = [each for each in opening.blocks if isinstance(each, Headline)]
    return Opened(verdicts, [each for each in opening.blocks if each not in verdicts], rest)


def chosen(parts: Sequence[Section], *topics: str) -> list[Block]:
    return joined(section for section in parts if section.topic in topics)


def facts_of(scored: ScoredMetrics) -> list[str]:
    rows = [counted(len(scored.points), "row")] if scored.reading.rows else []
    return [*rows, counted(len(scored.names), "metric")]


def untold(parts: Sequence[Section], findings: Sequence[Block]) -> list[Block]:
    """The sections that the first screen does not already show whole."""
    return joined(section for section in parts if not _is_told(section, findings))


def _is_told(section: Section, findings: Sequence[Block]) -> bool:
    if section.topic == "score":
        return not isinstance(section.blocks[0], Lines)
    told = (each for each in sections(findings) if each.topic and each.topic == section.topic)
    return any(each.blocks[: len(section.blocks)] == section.blocks for each in told)


def rows_left_out(reading: Reading) -> str:
    """Sentences to append to a paragraph on the first screen."""
    counts = {"for missing values": reading.dropped}
    counts |= {"by --where": sum(each.count for each in reading.left_out if each.reason == "where")}
    return "".join(f" Left out {why}: {counted(n, 'row')}." for why, n in counts.items() if n)


def domain_in_words(scored: ScoredMetrics) -> list[Block]:
    direction = "Higher is better."
    if scored.lower:
        others = " and higher for the rest" if len(scored.lower) < len(scored.names) else ""
        direction = (
            f"Lower is better for {first_names(scored.lower)}{others}; to fall means to get worse."
        )
    return [
        Heading("What this is about"),
        Paragraph(scored.scope() + rows_left_out(scored.reading)),
        Paragraph(f"Metrics: {first_names(scored.names)}. {direction}"),
    ]
