"""``--missing``: which rows are kept when values are missing, and the ways out when none is."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain

from exactcone.documents.messages import Message, refusal
from exactcone.exact.numbers import excerpt
from exactcone.formats.tables.options import KEEPING_GAPS
from exactcone.formats.tables.table import Field, InputTable

Gaps = Mapping[Field, Sequence[int]]
_KEEPING = Message(
    "rows with gaps are kept by {--missing median} in a design, and by {--missing pairwise} in an "
    "audit or for positions"
)


def kept_rows(
    table: InputTable, metrics: Gaps, needed: Gaps, missing: str
) -> tuple[Sequence[int], list[str]]:
    """The rows that are kept, and advice.

    Even where gaps are kept, a row needs some metric, and a value in each ``needed`` column.
    """
    total, used = len(table.numbers), {**metrics, **needed}
    incomplete = set().union(*used.values())
    if not incomplete:
        return range(total), []
    lacking = Counter(chain(*metrics.values()))
    unusable = {row for row in lacking if lacking[row] == len(metrics)}.union(*needed.values())
    gone = unusable if missing in KEEPING_GAPS else incomplete
    left, regained = total - len(gone), 0 if table.all_numeric else len(gone) - len(unusable)
    shortage = None
    if left < (2 if total > 3 else 1):
        shortage = _describe_shortage((missing in KEEPING_GAPS and needed) or used, left, total)
        shortage += "; " + _KEEPING if regained else ""
    if missing == "error":
        row = min(gone)
        field = next(field for field, rows in used.items() if row in rows)
        shown = str(field.cells[row]).strip()
        problem = "the value is missing" + (f" ({excerpt(shown)})" if shown else "")
        advice = Message("{--missing drop} leaves out such rows ({:,} of {:,})", len(gone), total)
        advice += "; " + _KEEPING if regained else ""
        raise refusal("{}: {}; {}", table.place(field, row), problem, shortage or advice)
    if shortage:
        raise refusal("{}: {}", table.where, shortage)
    advice = Message("only {:,} of {:,} rows are complete; {}", left, total, _KEEPING)
    return [row for row in range(total) if row not in gone], [advice] if regained > left else []


def _describe_shortage(used: Gaps, left: int, total: int) -> str:
    """Which columns empty the table, and how many rows there would be without them."""
    ranked = sorted((field for field in used if used[field]), key=lambda field: -len(used[field]))
    counts = ", ".join(f"{field.name!r} ({len(used[field]):,})" for field in ranked[:5])
    # The fewest of the worst columns without which there is something to compare.
    outlook, gaps = "", set[int]()
    for count in range(len(ranked), 0, -1):
        gaps.update(used[ranked[count]] if count < len(ranked) else ())
        if total - len(gaps) < 2:
            break
        if count < len(used) - 1:
            first = repr(ranked[0].name) if count == 1 else f"the worst {count}"
            outlook = f" (without {first}, {total - len(gaps):,} rows are complete)"
    problem = (
        f"{'only one row' if left else 'no row'} of {total:,} is complete in the {len(used)}"
        f" columns used; the most values are missing in {counts}"
    )
    return Message("{}; choose fewer columns with {--columns}{}", problem, outlook)
