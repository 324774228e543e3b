"""Formulas, read from lines, matched to the columns of a table and checked against each other."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from graphlib import CycleError
from itertools import zip_longest
from typing import NamedTuple

from exactcone.documents.messages import Message, Option, parts_of, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.formats.formulas.expressions import parse_expression
from exactcone.formats.formulas.near_names import near_misses, with_columns_in_any_case
from exactcone.formats.formulas.tokens import HAS_CONDITION, FormulaVocabulary, is_glob
from exactcone.formats.models.tokens import QUOTES
from exactcone.formats.names import listing, suggestion, tidy
from exactcone.formats.source import Source, decode
from exactcone.formulas.formula import Condition, Formula, from_below

MAX_FORMULAS = 5_000
MAX_LINE = 200_000

# A comment begins at a # that follows a space and is in no quotes.
_CONDITION = re.compile(r"""(?:(?<!\w)'[^']*'|"[^"]*"|`[^`]*`|(?! #).)*""")
_QUOTED = re.compile("|".join(rf"(?<!\w){a}[^{b}]*{b}" for a, b in QUOTES.items()))
_OPEN_END = re.compile(r"(?:[-+*/^,:=<>−–×·÷≤≥≠]|\b(?:and|or))$")
_NEW_FORMULA = re.compile(r"(?:(?!\bwhere\b)[^=(])*=")


class Line(NamedTuple):
    """One formula's text, and where it stands, as the start of a message."""

    place: str
    text: str


class Rows(NamedTuple):
    """A table as formulas see it: its ``columns``, the rows ``meeting`` a condition, and words
    that ``describe`` a row.
    """

    columns: Sequence[str]
    height: int
    meeting: Callable[[str], Sequence[int]]
    describe: Callable[[int], str]


def lines_of(text: str, where: str) -> list[Line]:
    """The lines that are no comments and not blank."""
    numbered = enumerate(map(tidy, re.split(r"\r\n|\r|\n", text)), 1)
    return [
        Line(Message("{}, line {}", where, n), line)
        for n, line in numbered
        if line[:1] not in ("", "#")
    ]


def read_lines(source: Source) -> list[Line]:
    if not (lines := lines_of(decode(source), source.name)):
        raise InputError(f"{source.name}: holds no formula")
    return lines


def parse_formulas(lines: Sequence[Line], table: Rows, *, any_top: bool = False) -> list[Formula]:
    """The formulas in the order of their lines. With ``any_top``, a computed name may be unused.

    >>> table = Rows(["a 1", "a 2", "total"], 3, lambda text: [], str)
    >>> parse_formulas(lines_of("total = mean('a *')  # equal weights", "f"), table)[0].inputs
    ('a 1', 'a 2')
    """
    columns = list(dict.fromkeys(filter(None, table.columns)))
    lines = list(_joined(lines, columns))
    if len(lines) > MAX_FORMULAS:
        raise refusal("{}: there are over {:,} formulas", lines[MAX_FORMULAS].place, MAX_FORMULAS)
    of_columns, sides = FormulaVocabulary(columns), []
    for line in lines:
        with _at(line):
            sides.append(_sides(line.text, of_columns))
    vocabulary = FormulaVocabulary(columns, [left for left, _ in sides])
    formulas = []
    for line, (name, right) in zip(lines, sides, strict=True):
        with _at(line):
            expression, rest, alerts = parse_expression(right, vocabulary, name)
            formulas.append(Formula(name, expression, _condition(rest, table), tuple(alerts)))
    formulas = with_columns_in_any_case(formulas, of_columns)
    if not any_top:
        _refuse_unused(lines, formulas, columns)
    _refuse_overlaps(lines, formulas, table)
    _refuse_cycles(lines, formulas)
    return list(_with_alerts(formulas, columns))


def _joined(lines: Sequence[Line], columns: Sequence[str]) -> Iterator[Line]:
    """One line for each formula. It goes on after an operator or a comma, and within brackets.

    A line that begins as "name =" is a new formula, unless it can be a comparison in an ``if``.
    """
    awkward = [x for x in columns if re.search(r"\w", x) and re.search(r"[^\w ]", x)]
    awkward.sort(key=len, reverse=True)

    def outline(text: str) -> str:
        """The text up to its comment, with the signs in names blanked out."""
        for name in awkward:
            text = text.replace(name, "_" * len(name))
        return _QUOTED.sub(lambda found: "_" * len(found[0]), text).partition("#")[0].rstrip()

    outlines = [outline(line.text) for line in lines]
    parts: list[str] = []
    brackets, has_condition = 0, False
    for t, (line, own, following) in enumerate(zip_longest(lines, outlines, outlines[1:])):
        brackets += own.count("(") - own.count(")")
        has_condition |= bool(HAS_CONDITION.search(own))
        is_open = following is not None and (brackets > 0 or _OPEN_END.search(own))
        if is_open and ((brackets > 0 and has_condition) or not _NEW_FORMULA.match(following)):
            parts.append(line.text[: len(own)])
        else:
            yield Line(lines[t - len(parts)].place, " ".join([*parts, line.text]))
            parts, brackets, has_condition = [], 0, False


def _with_alerts(formulas: Sequence[Formula], columns: list[str]) -> Iterator[Formula]:
    """Add the alerts about names, and begin each alert with the formula that it is about."""
    about_names = near_misses(formulas, columns)
    for formula in formulas:
        alerts = [f"in the formula for {excerpt(formula.name)}, {each}" for each in formula.alerts]
        if formula.name in about_names:
            alerts.append(about_names.pop(formula.name))
        yield replace(formula, alerts=tuple(alerts))


@contextmanager
def _at(line: Line) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise refusal("{}: {}", line.place, error) from None


def _sides(text: str, columns: FormulaVocabulary) -> tuple[str, str]:
    """The name that a line declares, and the text after its equals sign."""
    if len(text) > MAX_LINE:
        raise InputError(f"is longer than {MAX_LINE:,} characters")
    closing = text.find(QUOTES[text[0]], 1) if text[0] in QUOTES else 0
    if closing < 0:
        raise InputError(f"the quote {text[0]} is not closed")
    sign = text.find("=", closing)
    name = text[1:closing].strip() if closing else text[:sign].strip()
    if sign < 0 or not name or (closing and text[closing + 1 : sign].strip()):
        raise InputError(f"expected a name, then =, then an expression, not {excerpt(text)}")
    if closing and name not in columns.index and is_glob(name):
        glob, (name, *others) = name, columns.matching(name)
        if others:
            found = listing([name, *others])
            raise InputError(f"{excerpt(glob)} must match one column here, but matches {found}")
    return name, text[sign + 1 :].strip()


def _condition(rest: str, table: Rows) -> Condition | None:
    if not rest.startswith("where"):
        return None
    before_comment = _CONDITION.match(rest.removeprefix("where"))
    text = before_comment[0].strip() if before_comment else ""
    try:
        return Condition(text, tuple(table.meeting(text)))
    except InputError as error:
        # Here "where" is a word of the formula, and no option.
        parts = (
            str(part).removeprefix("--")
            if isinstance(part, Option) and part.flag == "where"
            else part
            for part in parts_of(error)
        )
        raise InputError(Message.of_parts(parts)) from None


def _refuse_unused(lines: Sequence[Line], formulas: Sequence[Formula], columns: list[str]) -> None:
    wanted = {name for formula in formulas for name in formula.inputs}.union(columns)
    for line, formula in zip(lines, formulas, strict=True):
        if formula.name not in wanted:
            raise refusal(
                "{}: {} is no column, and no formula uses it; {}",
                line.place,
                excerpt(formula.name),
                suggestion(formula.name, columns, "columns"),
            )


def _refuse_overlaps(lines: Sequence[Line], formulas: Sequence[Formula], table: Rows) -> None:
    earlier: dict[str, list[tuple[Line, Formula]]] = {}
    for line, formula in zip(lines, formulas, strict=True):
        for other, first in earlier.setdefault(formula.name, []):
            if shared := set(first.rows(table.height)).intersection(formula.rows(table.height)):
                raise refusal(
                    "{}: {} has two formulas in {}; the other is at {}. Give each a condition, "
                    "such as 'where year = 2020'",
                    line.place,
                    excerpt(formula.name),
                    table.describe(min(shared)),
                    other.place,
                )
        earlier[formula.name].append((line, formula))


def _refuse_cycles(lines: Sequence[Line], formulas: Sequence[Formula]) -> None:
    try:
        from_below(formulas)
    except CycleError as error:
        cycle = error.args[1][::-1]
        line = next(
            line
            for line, formula in zip(lines, formulas, strict=True)
            if formula.name == cycle[0] and cycle[1] in formula.inputs
        )
        chain = ", which needs ".join(map(excerpt, cycle[1:][:8]))
        raise refusal(
            "{}: the formulas form a cycle: {} needs {}", line.place, excerpt(cycle[0]), chain
        ) from None
