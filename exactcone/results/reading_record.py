"""A certificate's record of how its table was read, in words."""

from collections.abc import Iterator, Sequence

from exactcone.documents.notation import some
from exactcone.exact.shapes import ColumnRecord, LayoutRecord, Notation, ReadingRecord, Role

# Of a longer list, the rest is counted.
_MOST_LISTED = 10
_NOTATIONS: dict[Notation, str] = {
    "ranks": "ranks",
    "bands": "ranks and bands of ranks",
    "truths": "yes or no",
    "durations": "durations",
    "amounts": "amounts such as 1.5M",
    "marked": "numbers with footnote marks",
}
_ROLES: dict[Role, str] = {
    "numbers": "uses the numbers in",
    "formulas": "tests formulas on",
    "values": "settles the decimal mark of",
    "compared": "compares the numbers in",
    "present": "looks for gaps in",
    "key": "groups the rows by",
    "names": "names the rows by",
    "times": "tells rows of one name apart by",
    "entities": "follows the rows by",
}


def how_read(record: ReadingRecord, files: Sequence[str]) -> str:
    """Sentences on how the named files were read. They leave the omissions to others."""
    sentences = [
        f"{repr(name) if len(files) > 1 else 'The file'} was read {_layout(layout)}."
        for name, layout in zip(files, record["files"], strict=False)
    ]
    columns = [each for part in (*record["files"], record) for each in part["columns"]]
    if commas := [each["name"] for each in columns if each["decimal"] == ","]:
        sentences.append(f"A comma is the decimal mark in {_listed(commas)}.")
    for notation, words in _NOTATIONS.items():
        if written := [each["name"] for each in columns if each["notation"] == notation]:
            sentences.append(f"Text in {_listed(written)} was read as {words}.")
    if gaps := [word for each in columns for word in each["gaps"]]:
        # A word that went unnamed could hide a value, so this list is never cut.
        sentences.append(f"Cells that say {_listed(gaps, len(gaps))} count as missing.")
    return " ".join(sentences)


def _listed(texts: Sequence[str], most: int = _MOST_LISTED) -> str:
    return some(list(map(repr, dict.fromkeys(texts))), most)


def _unit(layout: LayoutRecord) -> str:
    return "line" if layout["sheet"] is None else "row"


def _layout(layout: LayoutRecord) -> str:
    source = f"from sheet {layout['sheet']!r}"
    if layout["sheet"] is None:
        source = f"as {layout['encoding']!r} text with {layout['delimiter']!r} between its cells"
    if not (lines := layout["header"]):
        return f"{source}, and with no header"
    unit = _unit(layout) + ("s" if len(lines) > 1 else "")
    short = ", moved one cell to the right" if layout["short"] else ""
    return f"{source}, and with its header on {unit} {some(list(map(str, lines)), 20)}{short}"


def differences(recorded: ReadingRecord, today: ReadingRecord, files: Sequence[str]) -> str:
    """What each of two readings does that the other does not, or nothing if they agree."""
    ours, theirs = (dict.fromkeys(_steps(each, files)) for each in (recorded, today))
    only = {
        "the record": [step for step in ours if step not in theirs],
        "today's reader": [step for step in theirs if step not in ours],
    }
    return "; ".join(f"only {who} {some(only[who], _MOST_LISTED)}" for who in only if only[who])


def _steps(record: ReadingRecord, files: Sequence[str]) -> Iterator[str]:
    for name, layout in zip(files, record["files"], strict=False):
        place = f" in {name!r}" if len(files) > 1 else ""
        yield from (step + place for step in _layout_steps(layout))
    yield from _column_steps(record["columns"])


def _layout_steps(layout: LayoutRecord) -> Iterator[str]:
    unit = _unit(layout)
    yield f"reads sheet {layout['sheet']!r}"
    yield f"decodes the text as {layout['encoding']!r}"
    yield f"splits lines at {layout['delimiter']!r}"
    yield from (f"takes line {number} out of its quotes" for number in layout["unquoted"])
    yield from (f"skips {unit} {number}" for number in layout["skipped"])
    yield from (f"takes names from {unit} {number}" for number in layout["header"])
    yield from (f"qualifies names by {unit} {number}" for number in layout["qualifiers"])
    yield from (f"moves {unit} {number} one cell to the right" for number in layout["short"])
    yield from (f"takes column {number} for labels" for number in layout["labels"])
    yield from (f"takes column {number} for footnotes" for number in layout["footnotes"])
    yield from _column_steps(layout["columns"])


def _column_steps(columns: Sequence[ColumnRecord]) -> Iterator[str]:
    for each in columns:
        column = f"column {each['name']!r}"
        if each["occurrence"] > 1:
            column += f" (number {each['occurrence']} of that name)"
        yield f"{_ROLES[each['role']]} {column}"
        # A column can be read for several purposes, and in another way for each.
        if each["role"] != "numbers":
            column += f" when it {_ROLES[each['role']]} that column"
        yield from (f"takes {word!r} for a gap in {column}" for word in each["gaps"])
        if each["decimal"] == ",":
            yield f"takes the comma for the decimal mark in {column}"
        if each["notation"]:
            yield f"reads {column} as {_NOTATIONS[each['notation']]}"
