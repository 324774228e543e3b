"""What a rating rewards, in sentences and tables. Each sentence is about what would happen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactcone.documents.blocks import Block, Bullets, Headline, Lines, Paragraph, Section, Table
from exactcone.documents.notation import amount, counted, figure, name, some
from exactcone.results.formulas.index import are_most
from exactcone.results.incentives import Incentives, Reversal, RowIncentives
from exactcone.results.incentives_view import RatingView

_MOST_NAMED, _MOST_LISTED = 3, 12
ONE_AT_A_TIME = (
    "One value of one row changes at a time, in steps of its column's last digit and within the "
    "column's range. The other rows stay as they are, and so do a column's mean, deviation, "
    "extremes and quantiles, in which only the rows with a value count, as they do in a rank. "
    "A gain counts only if it is sure, and to lose the score is no gain."
)
_LEFT_OUT = {
    "unpublished": "no published score",
    "no_score": "no sure score by the formulas",
    "misfit": "a published score or level that the formulas do not give",
}


def sections_of(result: Incentives, *, brief: bool) -> list[Section]:
    view, asked = RatingView(result), result.certificate["problem"]["rows"]
    source = f"Input: {result.input.name}" if result.input.name else "Input"
    # A first screen about some rows says only the headlines of the whole table.
    is_whole = not (asked and brief)
    shows_formulas = not brief or result.source == "found"
    parts = [
        Section("verdicts", "", headlines(view)),
        Section("findings", "", list(map(Paragraph, findings(view))) if is_whole else []),
        Section("caveat", "", [Paragraph(caveat(result))]),
        *(row_section(view, row) for row in asked or ()),
        Section("metrics", "The metrics", metrics_table(view, brief=brief) if is_whole else []),
        Section("formulas", "The formulas", [Lines(result.formulas)] if shows_formulas else []),
        Section("judged", "What was judged", list(map(Paragraph, judged(view, brief=brief)))),
        Section("input", source, [Bullets(result.input.sentences(brief=brief))]),
    ]
    return [part for part in parts if part.blocks]


def _names(metrics: Sequence[str]) -> str:
    return some(list(map(name, metrics)), _MOST_NAMED)


def headlines(view: RatingView) -> list[Block]:
    """The most serious comes first, unless the formulas themselves are in doubt."""
    result, tones = view.result, ("bad", "open", "good")
    said = sorted([_directions(view), _withholding(view)], key=lambda x: tones.index(x.tone))
    misfits = result.left_out_reasons.get("misfit", 0)
    if are_most(misfits, misfits + result.judged):
        doubt = (
            f"The formulas do not give the published {view.score} in {misfits:,} of "
            f"{misfits + result.judged:,} rows, so they may not be the publisher's."
        )
        said.insert(0, Headline(doubt, "open"))
    return [*said]


def _directions(view: RatingView) -> Headline:
    result = view.result
    if result.reversals:
        example = min(result.reversals, key=lambda each: len(each.changed))
        metrics = _names([each.metric for each in result.reversals])
        return Headline(
            f"Getting worse in {metrics} can improve {view.score}. {reversal(view, example)}", "bad"
        )
    fine = {x: ("neither", "higher" if view.sign(x) > 0 else "lower") for x in result.metrics}
    if unproven := [x for x, direction in result.directions.items() if direction not in fine[x]]:
        return Headline(
            f"It is undecided whether getting worse in {_names(unproven)} can improve "
            f"{view.score}: neither an example nor a proof was found.",
            "open",
        )
    # Combinations are tried only for the judged rows, and the others may be under other rules.
    is_partial = result.left_out and result.certificate["evidence"]["combinations"]
    where = " in the rows that were judged" if is_partial else ""
    return Headline(f"Getting worse in a metric never improves {view.score}{where}.", "good")


def reversal(view: RatingView, each: Reversal) -> str:
    who = f"a row that is otherwise like {each.name}" if each.changed else each.name
    if others := [x for x in each.changed if x != each.metric]:
        values = (
            f"no {name(x)}"
            if each.values[x] is None
            else f"{name(x)} at {view.value(x, each.values[x])}"
            for x in others
        )
        who = f"a row like {each.name} but with {some(list(values), len(others))}"
    return (
        f"For {who}, it would go {view.move(view.result.score, each.before, each.after)} if "
        f"{name(each.metric)} went {view.move(each.metric, each.values[each.metric], each.to)}."
    )


def _paying_gap(view: RatingView) -> Headline:
    """The example is the row that would gain most."""
    result, sign = view.result, view.sign(view.result.score)

    def gain(case: tuple[RowIncentives, str]) -> Fraction:
        row, metric = case
        return sign * ((row.without[metric] or 0) - row.score)

    row, metric = max(((row, x) for row in view.rows for x in row.gains_without), key=gain)
    among = counted(result.judged, "row")
    best = 1 if sign < 0 else len(result.cuts) + 1
    if result.cuts and (below := sum(each.level != best for each in view.rows)) < result.judged:
        among = f"{counted(below, 'row')} outside the best level"
    claims = result.certificate["claims"]["metrics"]
    perhaps = {row for each in claims for row in each["open"]}
    more = len(perhaps.difference(*(each["withholders"] for each in claims)))
    return Headline(
        f"It can pay not to report: {result.withholders:,} of the {among} would reach {view.goal} "
        f"if one value were missing{f', and {more:,} more might' if more else ''}. For "
        f"{row.name}, {view.score} would go "
        f"{view.move(result.score, row.score, row.without[metric])} without {name(metric)}.",
        "bad",
    )


def _withholding(view: RatingView) -> Headline:
    result = view.result
    if result.withholders:
        return _paying_gap(view)
    if unsure := [x for x, rows in result.withholding_open.items() if rows]:
        return Headline(
            f"It is undecided whether it pays not to report {_names(unsure)}: no row surely "
            "gains, but for some the formulas leave that open.",
            "open",
        )
    tested = [x for x, rows in result.withholding.items() if rows is not None]
    if not tested:
        return Headline("Not reporting was not tested, since no judged row lacks a value.", "good")
    which = (
        "one of its values"
        if len(tested) == len(result.metrics)
        else f"its value in {'' if len(tested) == 1 else 'one of '}{_names(tested)}"
    )
    return Headline(f"No row would reach {view.goal} if {which} were missing.", "good")


def findings(view: RatingView) -> Iterator[str]:
    result = view.result
    against = {x: "lower" if view.sign(x) > 0 else "higher" for x in result.metrics}
    if opposed := [x for x, direction in result.directions.items() if direction == against[x]]:
        yield (
            f"The score never favours the better values of {_names(opposed)}. Check that "
            "--lower-is-better names just the metrics of which less is better, and the score if "
            "that is so of it."
        )
    yield from _free_falls(view)
    yield from _pays_most(view)
    ways = [(way, row) for row in view.rows if (way := view.cheapest(row))]
    if view.has_levels and ways:
        (_, metric), row = min(ways, key=lambda each: each[0][0])
        yield (
            f"One metric alone can take {counted(len(ways), 'row')} to a better level. The "
            f"shortest way is that of {row.name}, if {name(metric)} goes "
            f"{view.move(metric, row.values[metric], row.needs[metric])}."
        )


def _free_falls(view: RatingView) -> Iterator[str]:
    result = view.result
    metric = max(result.metrics, key=result.free_falls.__getitem__)
    if not (count := result.free_falls[metric]):
        return
    row = max(view.rows, key=lambda row: view.distance(row, metric, row.may_fall_to[metric]) or 0)
    yield (
        f"Getting worse is free most often in {name(metric)}: {counted(count, 'row')} would stay "
        f"at the same {'level' if view.has_levels else 'score'} if it were worse by "
        f"{amount(result.steps[metric])}. For {row.name}, it could go "
        f"{view.move(metric, row.values[metric], row.may_fall_to[metric])} for free."
    )


def _pays_most(view: RatingView) -> Iterator[str]:
    result, metric = view.result, view.by_pay[0]
    gain, lifted = result.gains[metric] or 0, result.lifted[metric]
    if (lifted if view.problem["scale"] else gain) <= 0:
        return
    gains = [(x, row) for row in view.rows if (x := row.gains[metric]) is not None and x > 0]
    own, row = min(gains, key=lambda each: abs(each[0] - gain))
    effects = [] if view.problem["scale"] else [f"brings a median gain of {figure(gain)}"]
    effects += [f"takes {counted(lifted, 'row')} to a better level"] if view.has_levels else []
    yield (
        f"Improving pays most in {name(metric)}: one standard deviation, which is "
        f"{figure(result.deviations[metric])}, {' and '.join(effects)}. For {row.name}, "
        f"{view.score} would go "
        f"{view.move(result.score, row.score, row.score + view.sign(result.score) * own)}."
    )


def caveat(result: Incentives) -> str:
    origin = "as they were stated" if result.source == "stated" else "which were found in the table"
    return (
        f"All of this is true only under the formulas, {origin}. The publisher may have rules "
        "that they do not show, such as one against not reporting. Nobody is said to have done "
        "any of it."
    )


def metrics_table(view: RatingView, *, brief: bool) -> list[Block]:
    result = view.result
    shown = view.by_pay[: _MOST_LISTED if brief else None]
    gains = {x: "" if gain is None else figure(gain) for x, gain in result.gains.items()}
    hidden = {x: "not tested" if n is None else f"{n:,}" for x, n in result.withholding.items()}
    columns = {
        "metric": shown,
        "favours": [result.directions[x] for x in shown],
        "deviation": [figure(result.deviations[x]) for x in shown],
        "gain": [gains[x] for x in shown],
        "lifted": [f"{result.lifted[x]:,}" for x in shown],
        "free falls": [f"{result.free_falls[x]:,}" for x in shown],
        "pays to omit": [hidden[x] for x in shown],
    }
    effects = {
        "gain": "the gain is the median improvement in the score",
        "lifted": "lifted counts the rows that reach a better level",
    }
    # Without levels nothing is lifted, and on a scale the median gain is mostly 0.
    for title in ["lifted"] * (not view.has_levels) + ["gain"] * view.problem["scale"]:
        del columns[title], effects[title]
    key = (
        f"If a metric improves by its standard deviation, {', and '.join(effects.values())}. The "
        f"last two columns count the rows that keep their {'level' if view.has_levels else 'score'}"
        f" if it is worse by its last digit, and those that would reach {view.goal} without it."
    )
    if len(shown) < len(result.metrics):
        key += f" These {len(shown)} pay most, and --full lists all {len(result.metrics):,}."
    rows = list(zip(*columns.values(), strict=True))
    return [Table(list(columns), rows, [j > 1 for j in range(len(columns))]), Paragraph(key)]


def judged(view: RatingView, *, brief: bool) -> Iterator[str]:
    result = view.result
    gone = [
        f"{counted(n, 'row')} with {_LEFT_OUT[why]}" for why, n in result.left_out_reasons.items()
    ]
    levels = "The score has no levels, so any improvement counts; --cut states levels."
    if result.cuts:
        levels = f"A new level starts at {some(list(map(amount, result.cuts)), len(result.cuts))}."
    elif view.has_levels:
        levels = f"Each value of {view.score} is a level."
    lower = "Higher is better everywhere."
    if result.lower_is_better:
        lower = f"Lower is better in {_names(result.lower_is_better)}."
    left_out = some(gone, len(gone)) or "none"
    yield f"Rows judged: {result.judged:,}. Left out: {left_out}. {levels} {lower}"
    if result.input.name and not result.input.id:
        yield "The rows are known by their numbers. If a column has their names, give it with --id."
    if result.certificate["evidence"]["combinations"]:
        yield "The directions hold for whole values of the metrics, all of which were tried."
    untested = [x for x, rows in result.withholding.items() if rows is None]
    if 0 < len(untested) < len(result.metrics):
        yield f"Not reporting was not tested for {_names(untested)}, which no judged row lacks."
    if not brief:
        yield ONE_AT_A_TIME


def row_section(view: RatingView, number: int) -> Section:
    """Where one row stands, what it needs in each metric, and what it could let go."""
    result, label = view.result, view.problem["index"]["labels"][number]
    for why, rows in result.certificate["claims"]["left_out"].items():
        if number in rows:
            reason = Paragraph(f"It is not judged, since it has {_LEFT_OUT[why]}.")
            return Section("row", label, [reason])
    row = next(each for each in result.rows if each.row == number)
    said = f"Its {view.score} is {view.value(result.score, row.score)}"
    said += f", at the level of {view.level(row.level)}." if result.cuts and row.level else "."
    if way := view.cheapest(row):
        move = view.move(way[1], row.values[way[1]], row.needs[way[1]])
        said += f" The shortest way to {view.goal} that was found is for {name(way[1])} to go "
        said += f"{move}."
    else:
        said += f" No value of one metric was found that takes it to {view.goal}."
    if row.gains_without:
        which = "any one of " if len(row.gains_without) > 1 else ""
        said += f" It would reach {view.goal} without {which}{_names(row.gains_without)}."
    lines = [
        [
            x,
            *(view.value(x, part[x]) for part in (row.values, row.needs, row.may_fall_to)),
            "" if (gain := row.gains[x]) is None else figure(gain),
            view.value(result.score, row.without[x]),
        ]
        for x in result.metrics
    ]
    key = (
        f"Each line changes one metric alone. The value that it needs reaches {view.goal}, and the "
        "one that it may fall to loses nothing. The gain is that from one standard deviation. A "
        "cell is empty if there is no such value, or it was not tested."
    )
    if loose := [x for x, each in result.directions.items() if each in ("mixed", "undecided")]:
        key += f" For {_names(loose)} these values work, but others on the way to them may not."
    header = ["metric", "value", "needs", "may fall to", "gain", "score without it"]
    table = Table(header, lines, [j > 0 for j in range(len(header))])
    return Section("row", label, [Paragraph(said), table, Paragraph(key)])
