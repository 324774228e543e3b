"""How many pairs of rows count, and how many of them no weights could reverse."""

from collections.abc import Iterator
from fractions import Fraction

from exactcone.documents.blocks import Paragraph, Section
from exactcone.documents.notation import counted, percent
from exactcone.results.claims.audited import Audited

SHARES = "What the metrics settle, and what the score trades off"


def read_count(claim: int, evidence: None, audited: Audited) -> int:
    return claim


def tell_compared(compared: int, audited: Audited) -> Iterator[Section]:
    if not compared:
        yield Section("notes", "", [Paragraph("No two rows are compared, so nothing could fail.")])


def tell_comparable(comparable: int, audited: Audited) -> Iterator[Section]:
    if pairs := audited.values["compared"] // 2:
        words = (
            f"In {comparable:,} of the {counted(pairs, 'pair')} of rows "
            f"({percent(Fraction(comparable, pairs))}), one row is at least as good in every "
            "metric, so no positive weights could put the other ahead."
        )
        words += " The weights decide the rest." if comparable < pairs else ""
        yield Section("settled", SHARES, [Paragraph(words)])
