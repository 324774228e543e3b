"""Long names shortened for a narrow screen, with a legend that gives them in full."""

from collections import Counter
from collections.abc import Iterable, Sequence

from exactcone.documents.blocks import Block, Heading, Lines, Table

LONGEST = 40
_KEPT = 24


def with_legend(blocks: Iterable[Block], names: Sequence[str]) -> list[Block]:
    """The blocks with each long cell of a table shortened, and then the legend, if any.

    A short form leaves out the words that most of the long ``names`` share.

    >>> names = [f"Unweighted Normalized {x} Domain Score" for x in ("Efficiency", "Experience")]
    >>> table, _, legend = with_legend([Table(["metric"], [names[:1]], [False])], names)
    >>> table.rows, legend.lines
    ([['Efficiency [1]']], ['[1] Unweighted Normalized Efficiency Domain Score'])
    """
    long = [each for each in names if len(each) > LONGEST]
    uses = Counter(word for each in long for word in set(each.split()))
    shared = {word for word, count in uses.items() if count > max(1, len(long) // 2)}
    numbers: dict[str, int] = {}

    def short(cell: str) -> str:
        if len(cell) <= LONGEST:
            return cell
        words = [word for word in cell.split() if cell not in long or word not in shared]
        text = " ".join(words) or cell
        if len(text) > _KEPT + 8:
            text = f"{text[:_KEPT].rstrip()}…"
        return f"{text} [{numbers.setdefault(cell, len(numbers) + 1)}]"

    found = [
        Table(list(map(short, b.header)), [list(map(short, row)) for row in b.rows], b.numeric)
        if isinstance(b, Table)
        else b
        for b in blocks
    ]
    if numbers:
        lines = [f"[{number}] {text}" for text, number in numbers.items()]
        found += [Heading("Names in full", "legend"), Lines(lines)]
    return found
