"""Columns of words that the user has put in order, such as the grades F, D, C, B and A."""

from collections.abc import Sequence
from dataclasses import replace

from exactcone.documents.messages import Message, Option, refusal
from exactcone.exact.numbers import excerpt
from exactcone.formats.names import listing, tidy
from exactcone.formats.tables.missing_values import MissingValues, as_flags
from exactcone.formats.tables.parsed_columns import ParsedColumn
from exactcone.formats.tables.spellings import is_missing
from exactcone.formats.tables.table import Field, InputTable


def parse_levels(entry: str) -> tuple[str, tuple[str, ...]]:
    """The names or globs in an entry of ``--levels``, and its words from the lowest up.

    >>> parse_levels("grade*=F, D,C")
    ('grade*', ('F', 'D', 'C'))
    """
    pattern, _, listed = entry.partition("=")
    words = tuple(map(tidy, listed.split(",")))
    option = Option("levels", excerpt(entry))
    if not pattern.strip() or len(words) < 2 or not all(words):
        raise refusal("{}: expected a column and its levels, as in 'grade=F,D,C,B,A'", option)
    if len(set(words)) < len(words):
        raise refusal("{}: a level is listed twice", option)
    return pattern.strip(), words


def with_levels(table: InputTable) -> InputTable:
    """The table in which each column of ``--levels`` reads as 1, 2 and so on.

    Its cells keep their words, so that conditions and messages can still use those.
    """
    declared: dict[Field, tuple[str, ...]] = {}
    for pattern, words in map(parse_levels, table.options.levels):
        for field in table.pick([pattern], "--levels"):
            if declared.setdefault(field, words) != words:
                raise refusal("{}: {--levels} is given twice for {!r}", table.where, field.name)
    gaps = MissingValues(table.options.missing_values)
    fields = (_leveled(f, declared[f], gaps) if f in declared else f for f in table.fields)
    return replace(table, fields=tuple(fields))


def _leveled(field: Field, words: Sequence[str], gaps: MissingValues) -> Field:
    """A word matches in any case, unless two levels differ only by case."""
    spelled = str.casefold if len({word.casefold() for word in words}) == len(words) else str
    level_of = {spelled(word): level for level, word in enumerate(words, 1)}
    texts = field.texts()
    stated_gaps = gaps.among(texts)
    digits = [0 if text in stated_gaps else level_of.get(spelled(text), 0) for text in texts]
    missing, faults = [], dict[int, str | None]()
    for row, text in enumerate(texts):
        if digits[row]:
            continue
        if text in stated_gaps or is_missing(text):
            missing.append(row)
        else:
            faults[row] = Message(
                "{} is not among the levels {}; if it stands for a missing value, give {}",
                excerpt(text),
                listing(words, 12),
                as_flags([text]),
            )
    reading = ParsedColumn(digits, [0] * len(digits), missing=missing, faults=faults)
    return replace(field, reading=reading, levels=tuple(words))
