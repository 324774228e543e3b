"""Long names shortened for a narrow screen, with a legend that gives them in full."""

from collections import Counter
from collections.abc import Iterable, Sequence

from exactcone.documents.blocks import Block, Heading, Lines, Table
from exactcone.documents.terminal import WIDTH

_LONGEST, _SHORTEST = 40, 16
_MARK = len(" [10]")


def with_legend(blocks: Iterable[Block], names: Sequence[str]) -> list[Block]:
    """The blocks with the long names in their tables shortened, and then the legend, if any.

    A short form leaves out the words that most of the long ``names`` share, and then its middle.

    >>> names = [f"Unweighted Normalized {x} Domain Score" for x in ("Efficiency", "Experience")]
    >>> table, _, legend = with_legend([Table(["metric"], [names[:1]], [False])], names)
    >>> table.rows, legend.lines
    ([['Efficiency [1]']], ['[1] Unweighted Normalized Efficiency Domain Score'])
    """
    long = {each for each in names if len(each) > _LONGEST}
    uses = Counter(word for each in long for word in set(each.split()))
    shared = {word for word, count in uses.items() if count > max(1, len(long) // 2)}
    numbers: dict[str, int] = {}

    def short(cell: str, room: int) -> str:
        if len(cell) <= room:
            return cell
        text = " ".join(word for word in cell.split() if cell not in long or word not in shared)
        text, room = text or cell, room - _MARK
        if len(text) > room:
            text = f"{text[: room - room // 3 - 1].rstrip()}…{text[-(room // 3) :].lstrip()}"
        return f"{text} [{numbers.setdefault(cell, len(numbers) + 1)}]"

    def fitted(table: Table) -> Table:
        room = _room(table)
        rows = [
            [
                cell if numeric else short(cell, room)
                for cell, numeric in zip(row, table.numeric, strict=True)
            ]
            for row in table.rows
        ]
        return Table([short(cell, room) for cell in table.header], rows, table.numeric)

    found = [fitted(block) if isinstance(block, Table) else block for block in blocks]
    if numbers:
        lines = [f"[{number}] {text}" for text, number in numbers.items()]
        found += [Heading("Names in full", "legend"), Lines(lines)]
    return found


def _room(table: Table) -> int:
    """The longest that a cell may be for the table to fit the screen."""
    columns = zip(table.header, *table.rows, strict=True)
    widths = [max(len(title) + 2, *map(len, cells), 0) for title, *cells in columns]
    rooms = range(_LONGEST, _SHORTEST, -1)
    return next((r for r in rooms if sum(min(w, r) + 2 for w in widths) + 6 <= WIDTH), _SHORTEST)
