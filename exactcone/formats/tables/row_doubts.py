"""Rows that are used although they may be no entities: summaries, hidden rows, more header."""

import re
from collections.abc import Sequence
from shlex import quote

from exactcone.documents.messages import Option, join_messages
from exactcone.formats.names import listing
from exactcone.formats.tables.account import Alert
from exactcone.formats.tables.column_choice import Choice
from exactcone.formats.tables.identifiers import is_year, names_ranks, words_of
from exactcone.formats.tables.spellings import is_missing, is_number
from exactcone.formats.tables.table import Field, InputTable

_AREA = (
    r"(?:africa|asia|europe|americas?|oceania|caribbean|pacific|middle east|eurasia|mediterranean)"
)
_PART = r"(?:(?:north|south|east|west)(?:ern)?|central|latin|middle|sub-saharan|the|and|&|[-,])"
_SUMMARY = re.compile(
    r"(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|insgesamt|all|overall|global|national|nationwide"
    r"|mean|median|average|avg|min(?:imum)?|max(?:imum)?|weights?|weighting|target"
    r"|st(?:d|andard)?\.? ?dev\w*\.?|(?:[\w-]+,)*(?:eu ?-?[0-9]*|ea[0-9]{2})(?:_[0-9]{4})?"
    r"|(?:arab |rest of (?:the )?)?world|arab states|european union|euro ?(?:area|zone)"
    r"|oecd(?: members| countries)?"
    r"|organi[sz]ation for economic co-?operation and development"
    r"|g ?-?(?:7|20)|asean|brics|(?:ida|ibrd) (?:only|blend)|total\b.* all\b.*"
    r"|all (?!saints|souls|hallows|stars|blacks)(?:\w+ )?\w+s"
    r"|.*\b(?:average|total|mean|median|countries|economies|human development)"
    r"|.*\b(?:small|developing) states"
    r"|(?:(?:very|low|lower|upper|middle|high|and|&)[ -])+income"
    rf"|(?!south africa$)(?:{_PART} ?)*+{_AREA}(?: ?(?:{_PART}|{_AREA}))*+)"
    r":?(?: \(.*\))?"
)
# These can be names of people or firms, so they count as summaries only near an end of the table.
_ALSO_NAMES = ("max", "min", "target", "nationwide")
# How many rows count as near an end. A block of summaries is seldom longer.
_END_ROWS = 5
_WHOLE = r"(?i)world|(grand )?total"
_KEYS = r"\b(code|iso[0-9]*|id|no|region)$"


def row_doubts(choice: Choice, column: Field | None, labels: Sequence[str]) -> list[str]:
    """Alerts about the rows that are kept. ``column`` is the one that names them."""
    table, label = choice.table, dict(zip(choice.rows, labels, strict=True))
    names = column.texts() if column else table.index or ()
    alerts = _summaries(choice, column, names, label) + _edges(choice, names)
    if hidden := [label[row] for row in sorted(table.tagged.get("hidden", ())) if row in label]:
        rows = "a hidden row is" if len(hidden) == 1 else f"{len(hidden):,} hidden rows are"
        alerts.append(
            Alert(
                "{} used like any other: {};"
                " hiding or filtering a row does not leave it out, but {--where} does",
                rows,
                listing(hidden, 5),
            )
        )
    return alerts


def _summaries(
    choice: Choice, column: Field | None, names: Sequence[str], label: dict[int, str]
) -> list[str]:
    table = choice.table
    known = {name for name in set(names) if len(name) < 80 and _SUMMARY.fullmatch(name.lower())}
    named = {row for row, name in enumerate(names) if name in known}
    inside = range(_END_ROWS, len(names) - _END_ROWS)
    named -= {row for row in named if row in inside and names[row].lower() in _ALSO_NAMES}
    suspects = (named | table.tagged.get("aggregate", frozenset())) & label.keys()
    # If most rows look like regions, regions are the entities, and only a grand total is suspect.
    if 4 * len(suspects) >= 3 * len(label):
        suspects = {row for row in named & label.keys() if re.match(_WHOLE, names[row])}
    conditions = []
    key, blank = _key_that_they_lack(table, suspects, label)
    if key:
        numbered = all(is_number(text) for text in key.texts(20) if not is_missing(text))
        conditions.append(
            f"{key.name}>0" if numbered and names_ranks(key.name) else f"{key.name}!="
        )
    rest = list(dict.fromkeys(names[row] for row in sorted(suspects - blank))) if names else []
    conditions += [f"{column.name}!={name}" for name in rest[:3]] if column else []
    options = [Option("where", quote(each)) for each in conditions] or [Option("where")]
    flags = join_messages(" ", options)
    found = list(
        dict.fromkeys(names[row] if names else label[row] for row in sorted(suspects | blank))
    )
    if not found or len(label) == 1:
        return []
    found.sort(key=lambda name: not re.match(_WHOLE, name))
    one, shown = len(found) == 1, listing(found, 5)
    sign = "looks like a summary" if one else "look like totals, regions or other summaries"
    if key and not suspects:
        sign = f"{'has' if one else 'have'} no {key.name!r}, as summaries have none,"
    flags += " and so on" if len(rest) > 3 else ""
    rows, are, them = ("row", "is", "it") if one else ("rows", "are", "them")
    finding = f"the {rows} {shown} {sign} but {are} used like any other"
    return [Alert("{}; {} leaves {} out", finding, flags, them)]


def _key_that_they_lack(
    table: InputTable, suspects: set[int], label: dict[int, str]
) -> tuple[Field | None, set[int]]:
    """A rank or a code that the entities have and the summaries have not, and the rows without."""
    for field in table.fields:
        ranks = names_ranks(field.name)
        if ranks or (suspects and re.search(_KEYS, words_of(field.name))):
            texts = field.texts()
            gaps = {text for text in set(texts) if is_missing(text) and text != "NA"}
            blank = {row for row in label if texts[row] in gaps}
            # Rows that merely went unranked are scattered, but summaries stand together at the end.
            at_end = ranks and len(blank) > 0 and blank == set(list(label)[-len(blank) :])
            shared = 2 * len(blank & suspects) >= len(suspects) > 0
            if (shared or (at_end and not suspects)) and 2 * len(blank) <= len(label):
                return field, blank
    return None, set()


def _edges(choice: Choice, names: Sequence[str]) -> list[str]:
    """A first row that may belong to the header, and a last one that may be a total."""
    table = choice.table
    first, last, alerts = choice.rows[0], choice.rows[-1], list[str]()
    used = [f for f in table.fields if f.name in choice.metrics or f.name in choice.published]
    if len(choice.rows) < 3 or table.index or any(field.reading for field in used):
        return []
    years = [[is_year(field.cells[row]) for field in used] for row in choice.rows[:3]]
    nameless = {row for row in choice.rows if not names[row]} if names else set()
    nameless = nameless if nameless <= {first, last} else set()
    if first in nameless or (len(used) > 1 and all(years[0]) and not any(years[1] + years[2])):
        sign = "has no name" if first in nameless else "holds only years"
        finding = f"{table.line(first)} {sign}, but is used like any other row"
        alerts.append(Alert("{}; if it belongs to the header, include it in {--header}", finding))
    if last in nameless:
        alerts.append(Alert("{} has no name, as if it were a total, but is used", table.line(last)))
    return alerts
