"""The ranges of positions in words. What is attained and what is proven are never confused."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from statistics import median_low

from exactcone.documents.blocks import Block, Headline, Paragraph, Section, Table
from exactcone.documents.notation import amount, counted, name, some
from exactcone.results.formulas.index import are_most
from exactcone.results.positions_varied import what_was_varied
from exactcone.results.ranges import Range, Ranges, Unranked, uncertain_inputs

# Up to so many rows fit on a screen. Of more, the top and the widest ranges are shown.
_ALL_SHOWN = 25
_TOP = 10
_WIDEST = 5
_MOST_VARIED = 3
# The weights of more rows than this would not fit side by side.
_WITH_WEIGHTS = 3
# A row that is left out is named if it is published this high, or as high as one that can be first.
_NEAR_TOP = 10


def ordinal(n: int) -> str:
    """
    >>> [ordinal(n) for n in (1, 12, 23, 1111)]
    ['1st', '12th', '23rd', '1,111th']
    """
    endings = {} if n % 100 // 10 == 1 else {1: "st", 2: "nd", 3: "rd"}
    return f"{n:,}{endings.get(n % 10, 'th')}"


def called(row: Range | Unranked) -> str:
    return row.name if row.group is None else f"{own_name(row)} ({row.group})"


def own_name(row: Range | Unranked) -> str:
    """The row's name, without the group that tells it from its namesakes."""
    return row.name if row.group is None else row.name.removesuffix(f" ({row.group})")


def in_order(rows: Iterable[Range]) -> list[Range]:
    return sorted(rows, key=lambda row: (row.position, row.best, row.worst))


def widest(rows: Iterable[Range]) -> list[Range]:
    return sorted(in_order(rows), key=lambda row: row.best - row.worst)


def sections_of(found: Ranges) -> list[Section]:
    """What a reader should see first."""
    rows, moving = in_order(found.rows), widest(found.rows)
    parts = [
        Section("verdicts", "", [*_doubted(found), _first(found), _most_moved(found, moving)]),
        Section("notes", "", list(_notes(found))),
        Section("varied", "What was varied", list(what_was_varied(found))),
    ]
    if len(rows) <= _ALL_SHOWN:
        parts.append(Section("top", "Positions", [table_of(found, rows)]))
    else:
        rest = Paragraph(
            f"For all {len(rows):,} rows{asked(found)}, add -o positions.xlsx or --json."
        )
        parts += [
            Section("top", f"The top {_TOP}{asked(found)}", [table_of(found, rows[:_TOP])]),
            Section(
                "widest",
                f"The widest ranges{asked(found)}",
                [table_of(found, moving[:_WIDEST]), rest],
            ),
        ]
    parts.append(weights_of(found, rows if len(rows) <= _WITH_WEIGHTS else moving[:1]))
    if rows[0].without:
        shown = rows if len(rows) <= _ALL_SHOWN else most_dependent(rows)[:_TOP]
        parts.append(without_one(found, shown))
    return parts


def asked(found: Ranges) -> str:
    """The words that must follow "rows" where only some of the table's have a range."""
    return " asked about" if len(found.rows) < len(found._scored.points) else ""


def _among(found: Ranges) -> str:
    return f"the {counted(len(found.rows), 'row')}{asked(found)}"


def _doubted(found: Ranges) -> Iterator[Headline]:
    counts = [(test.column, test.misfit_count, test.tested) for test in found.formulas]
    if fit := found.formula:
        counts.append((found.score_column or "", fit.misfit_count, fit.rows))
    for column, missing, rows in counts:
        if are_most(missing, rows):
            yield Headline(
                f"This is probably not the publisher's formula for {name(column)}: {missing:,} of "
                f"{counted(rows, 'row')} miss it. The positions below are by the formula all the "
                "same.",
                "open",
            )


def _first(found: Ranges) -> Headline:
    rows = in_order(found.rows)
    can = [called(row) for row in rows if row.best == 1]
    may = [called(row) for row in rows if row.best_bound == 1 < row.best]
    varied = some(list(map(name, found._scored.names)), _MOST_VARIED)
    given = f"With any weights allowed for {varied}"
    if not isinstance(found.vary, str):
        given = f"If the weights of {varied} may each change by {amount(100 * found.vary)}%"
    if found.held:
        given += f", and with the gaps of {counted(found.held, 'row')} held at the row's own score"
    if uncertain := uncertain_inputs(found):
        given += f", and with {some(uncertain, 3)} halfway where ties or gaps leave a range"
    but = _but_left_out(found)
    if len(can) == 1 and not may and found.by is None and len(rows) == len(found._scored.points):
        if but:
            return Headline(
                f"{given}, only {can[0]} can come first of the rows ranked{but}.", "open"
            )
        return Headline(f"{given}, only {can[0]} can come first, and it always does.", "good")
    first = "first" if found.by is None else f"first within their {name(found.by)}"
    if len(rows) == 1:
        verb = "can come" if can else "was not found to come" if may else "cannot come"
        text = f"{called(rows[0])} {verb} {first.replace('their', 'its', 1)}"
    elif can:
        least = "at least " if may else ""
        text = f"{least}{len(can):,} of {_among(found)} can come {first}: {some(can, 5)}"
    else:
        text = f"none of {_among(found)} {'was found to' if may else 'can'} come {first}"
    text += f"{but}."
    if may:
        text += f" That is not settled for {some(may, 3)}."
    return Headline(f"{given}, {text}", "open")


def _but_left_out(found: Ranges) -> str:
    """The end of the sentence about who can come first, if some rows were not ranked."""
    if not (count := max(found.input.dropped, len(found.left_out))):
        return ""
    words = f"; but {counted(count, 'row')} {'was' if count == 1 else 'were'} left out"
    words += "" if found._top else " for gaps"
    near_top = max([_NEAR_TOP, *(row.position for row in found.rows if row.best == 1)])
    named = [
        f"{called(row)} (published {ordinal(row.position)})"
        for row in found.left_out
        if row.position <= near_top
    ]
    if not named:
        return words
    return f"{words}{':' if len(named) == count else ', among them'} {some(named, 5)}"


def _most_moved(found: Ranges, moving: Sequence[Range]) -> Headline:
    top, *others = moving
    width = top.worst - top.best
    if not width and found.exact:
        whose = f"any of {_among(found)}" if others else called(top)
        return Headline(f"None of these weights change the position of {whose}.", "good")
    if not width:
        return Headline("No weights were found that change a position, but some may.", "open")
    stated, best, worst = map(ordinal, (top.position, top.best, top.worst))
    span = f"is {stated} under the stated weights, " + (
        f"{best} at best and {worst} at worst."
        if top.exact
        else f"and can be as high as {best} or as low as {worst}."
    )
    if not others:
        return Headline(f"{called(top)} {span}", "open")
    the = f"Of {_among(found)}, the" if asked(found) else "The"
    if any(row.worst_bound - row.best_bound > width for row in others):
        return Headline(f"{the} widest range found is that of {called(top)}: it {span}", "open")
    if ties := sum(row.worst - row.best == width for row in others):
        span += f" {'One other row' if ties == 1 else f'{ties:,} other rows'} can move as far."
    return Headline(
        f"{the} position of {called(top)} depends most on the weights: it {span}", "open"
    )


def _notes(found: Ranges) -> Iterator[Block]:
    rows, unsettled = found.rows, [row for row in found.rows if not row.exact]
    words = []
    if len(rows) > _WITH_WEIGHTS and (half := median_low(row.worst - row.best for row in rows)):
        words.append(
            f"For half of the rows{asked(found)} or more, the best and the worst position are "
            f"at least {counted(half, 'place')} apart."
        )
    if not unsettled:
        words.append("Every range is exact: some weights give each end, and none go beyond it.")
    else:
        gap = max(max(row.best - row.best_bound, row.worst_bound - row.worst) for row in unsettled)
        words.append(
            f"The range is exact for {len(rows) - len(unsettled):,} of {_among(found)}. For the "
            "rest, the search stopped short: some weights give the best and the worst shown, and "
            f"none go beyond the proven limits, which are at most {counted(gap, 'place')} further "
            "out. To narrow that, choose fewer --rows, or allow more time or --effort."
        )
    words.append("Only the weights were varied, and not the data: errors in those are not covered.")
    yield Paragraph(" ".join(words))


def table_of(found: Ranges, rows: Sequence[Range]) -> Table:
    by = [] if found.by is None else [found.by]
    header = ["position", "row", *by, "best", "worst"]
    cells = [
        [
            f"{r.position:,}",
            own_name(r),
            *(r.group or "" for _ in by),
            f"{r.best:,}",
            f"{r.worst:,}",
        ]
        for r in rows
    ]
    if not all(row.exact for row in rows):
        header.append("proven limits")
        for line, row in zip(cells, rows, strict=True):
            line.append("exact" if row.exact else f"{row.best_bound:,} to {row.worst_bound:,}")
    return Table(header, cells, [not 0 < t <= 1 + len(by) for t in range(len(header))])


def weights_of(found: Ranges, rows: Sequence[Range]) -> Section:
    """The weights that give each of these rows its best and its worst position."""
    # Where any weights are allowed, they are shown as shares of a whole.
    whole = sum(map(abs, found.weights)) if isinstance(found.vary, str) else 1
    header, columns = ["metric", "stated"], [tuple(x / whole for x in found.weights)]
    for row in rows:
        who = f"{called(row)} " if len(rows) > 1 else ""
        for place, weights in (row.best, row.best_weights), (row.worst, row.worst_weights):
            if place != row.position:
                header.append(f"{who}{ordinal(place)}")
                columns.append(weights)
    cells = [
        [metric, *map(amount, weights)]
        for metric, *weights in zip(found.metrics, *columns, strict=True)
    ]
    title = f"Weights that move {some(list(map(called, rows)), _WITH_WEIGHTS)}"
    table = Table(header, cells, [False] + [True] * len(columns))
    return Section("weights", title if len(columns) > 1 else "The stated weights", [table])


def _furthest(row: Range) -> tuple[str, int]:
    """The first metric without which the row moves most, and its position then."""
    return max((row.without or {}).items(), key=lambda each: abs(each[1] - row.position))


def most_dependent(rows: Iterable[Range]) -> list[Range]:
    """The rows, from the one that the loss of one metric moves most."""
    return sorted(in_order(rows), key=lambda row: -abs(_furthest(row)[1] - row.position))


def without_one(found: Ranges, rows: Sequence[Range]) -> Section:
    """For each of these rows, the metric without which it moves most."""
    cells = []
    for row in rows:
        metric, position = _furthest(row)
        moves = [abs(each - row.position) for each in (row.without or {}).values()]
        tied = moves.count(max(moves))
        if position == row.position:
            metric = "(none moves it)"
        elif tied > 1:
            metric += f" (as far without {counted(tied - 1, 'other')})"
        cells.append([f"{row.position:,}", called(row), metric, f"{position:,}"])
    header = ["position", "row", "moves most without", "to position"]
    title = "Leaving out one metric"
    if len(rows) < len(found.rows):
        title += f": the {len(rows):,} rows{asked(found)} that move most"
    return Section("without", title, [Table(header, cells, [True, False, False, True])])
