"""Tables with a line for each entity and metric: ``--long``, and the signs that it is needed."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from shlex import quote

from exactcone.documents.messages import Message, Option, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.limits import check_size
from exactcone.exact.numbers import excerpt
from exactcone.formats.tables.account import Alert
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.grouping import key_values
from exactcone.formats.tables.identifiers import identifier_kind, names_entities, words_of
from exactcone.formats.tables.labels import holds_names, merit
from exactcone.formats.tables.spellings import is_number
from exactcone.formats.tables.table import Field, InputTable

_SAMPLE = 5000
_NAMES = (
    r"\b(indicator|variable|metric|measure|series|criterion|subject|item|attribute|task|benchmark"
    r"|component|dimension|pillar|parameter|key)s?( (name|code|id))?$"
)
_YEAR = r"(19|20)[0-9]{2}\b"
_VALUES = r"^(obs |observation |data |numeric )?(value|val|score|result|estimate|amount)s?$"


def widened(table: InputTable) -> InputTable:
    """The table with a row for each entity and a column for each metric."""
    reader, options = ColumnReader(table), table.options
    names, values = _pair(table, options.long or "")
    others = [field for field in table.fields if field not in (names, values)]
    keys = list(table.stated_keys("by", "period").values())
    entity = table.stated_keys("id").get("id")
    candidates = [field for field in others if field not in keys]
    entity = entity or reader.decisions.column_for("names", lambda: _entity(names, candidates))
    if not entity:
        raise refusal("{}: {--long} needs {--id}, the column that names each entity", table.where)
    if {names, values} & {entity, *keys}:
        raise refusal(
            "{}: {--id}, {--by} and {--period} cannot name a column of {--long}", table.where
        )
    metrics, entities = names.texts(), entity.texts()
    first: dict[tuple[str, ...], int] = {}
    lines: dict[str, dict[int, int]] = {}
    owners = []
    for row, key in enumerate(zip(entities, *(key_values(reader, f) for f in keys), strict=True)):
        for field, text in (names, metrics[row]), (entity, key[0]):
            if not text:
                place = table.place(field, row)
                raise refusal("{}: is empty, but {--long} needs a name here", place)
        owners.append(owner := first.setdefault(key, row))
        if (earlier := lines.setdefault(metrics[row], {}).setdefault(owner, row)) != row:
            what = f"{excerpt(metrics[row])} for {excerpt(key[0])}"
            raise InputError(_describe_twins(table, others, what, earlier, row))
    rows = list(first.values())
    check_size(table.where, len(rows), len(lines))
    # A published score can have a column of its own, with one value for each entity.
    scores = [
        f for f in table.pick_any(options.score_columns) if f in others and f.name not in lines
    ]
    for field in scores:
        texts = field.texts()
        if odd := [row for row, owner in enumerate(owners) if texts[row] != texts[owner]]:
            place, earlier_line = table.place(field, odd[0]), table.line(owners[odd[0]])
            raise InputError(f"{place}: differs from its value on {earlier_line}")
    kept = [field for field in others if field in (entity, *keys, *scores)]
    values = reader.settled(values)
    spread = [_column(table, values, name, lines[name], rows) for name in lines]
    wide = replace(table, fields=tuple(kept), index=None).keep(rows)
    new = {row: i for i, row in enumerate(rows)}
    return replace(
        wide,
        fields=(*wide.fields, *spread),
        tagged={tag: frozenset(new[owners[r]] for r in each) for tag, each in table.tagged.items()},
        warnings=(*table.warnings, *values.warnings),
        ignored=(*(field.name for field in others if field not in kept), *table.ignored),
        decided=reader.decisions.record(),
        entity=entity.name,
    )


def _pair(table: InputTable, text: str) -> tuple[Field, Field]:
    """The two columns of ``--long``, either of which can have commas in its name."""
    cuts = [(text[: comma.start()], text[comma.end() :]) for comma in re.finditer(",", text)]
    if not cuts:
        raise refusal("{--long} needs two columns, as in 'Indicator,Value', not {}", excerpt(text))
    known = {field.name for field in table.fields}
    left, right = next((cut for cut in cuts if set(map(str.strip, cut)) <= known), cuts[0])
    names, values = table.pick_one(left, "--long"), table.pick_one(right, "--long")
    if names is values:
        raise refusal("{}: {--long} names {!r} twice", table.where, names.name)
    return names, values


def _column(
    table: InputTable, values: Field, name: str, lines: dict[int, int], rows: list[int]
) -> Field:
    def place(row: int) -> str:
        if rows[row] in lines:
            return table.place(values, lines[rows[row]])
        return f"{table.where}, the entity of {table.describe(rows[row])}, metric {name!r}"

    cells = [values.cells[lines[row]] if row in lines else "" for row in rows]
    reading = values.reading and values.reading.keep([lines.get(row, 0) for row in rows])
    if reading:
        absent = {i for i, row in enumerate(rows) if row not in lines}.union(reading.missing)
        digits = [0 if i in absent else digit for i, digit in enumerate(reading.digits)]
        faults = {i: cause for i, cause in reading.faults.items() if i not in absent}
        reading = replace(reading, digits=digits, missing=sorted(absent), faults=faults)
    return Field(name, cells, reading=reading, places=place, refusal=values.refusal)


def _describe_twins(
    table: InputTable, others: Sequence[Field], what: str, one: int, two: int
) -> str:
    problem = f"{table.where}: {table.line(one)} and {table.line(two)} both give {what}"
    if not (field := next((f for f in others if f.cells[one] != f.cells[two]), None)):
        return f"{problem}; remove one of them"
    condition = quote(f"{field.name}={field.texts(one + 1)[one]}")
    return Message(
        "{}; they differ in column {!r}, so choose with {},"
        " or name that column with {--by} or {--period}",
        problem,
        field.name,
        Option("where", condition),
    )


def _entity(names: Field, others: Sequence[Field]) -> Field | None:
    """The column that names the entities: most of its values occur with each metric."""
    metrics, counts = names.texts(_SAMPLE), {}
    for field in others:
        cells = field.texts(_SAMPLE)
        if holds_names(cells) or names_entities(field.name):
            count, pairs = len(set(cells)), len(set(zip(cells, metrics, strict=True)))
            if 2 * pairs >= 3 * max(count, len(set(metrics))):
                counts[field] = count
    most = max(counts.values(), default=0)
    return max(
        (field for field in counts if 10 * counts[field] >= 9 * most), key=merit, default=None
    )


def sign_of_long_form(table: InputTable) -> tuple[Alert, bool] | None:
    """Advice if the table looks long, and whether its header leaves no doubt of that."""
    taken = {table.options.by, table.options.period, *table.pinned}
    free = [field for field in table.fields if field.name not in taken]
    measured = list(islice(filter(_measures, free), 2))
    worded = [field for field in free if re.search(_NAMES, words_of(field.name))]
    values = [field for field in free if re.search(_VALUES, words_of(field.name))]
    values = list(filter(_measures, values))
    evident = bool(worded and values)
    if not evident and len(measured) != 1:
        # Statistical offices write a line for each entity and metric, with a column for each year.
        measured = [f for f in free if re.match(_YEAR, f.name) and worded and _measures(f)][-1:]
        if not measured:
            return None
    texts = [field for field in free if holds_names(field.texts(20))]
    if not evident and any(_distinct(f) == min(len(f.cells), _SAMPLE) for f in texts):
        return None
    candidates = [f for f in texts if _distinct(f) > 1 and (f in worded or not evident)]
    candidates.sort(key=lambda f: (f not in worded, _distinct(f), [not x for x in merit(f)]))
    for names in candidates[:20]:
        if entity := _entity(names, [field for field in free if field is not names]):
            pair = quote(f"{names.name},{(values if evident else measured)[0].name}")
            advice = Alert(
                "the table seems to have a line for each {entity!r} and {metric!r};"
                " {long} {id} makes a metric of each {metric!r}",
                entity=entity.name,
                metric=names.name,
                long=Option("long", pair),
                id=Option("id", quote(entity.name)),
            )
            return advice, evident and len(measured) == 1
    return None


def _distinct(field: Field, most: int = _SAMPLE) -> int:
    return len(set(field.texts(most)))


def _measures(field: Field) -> bool:
    """Whether the column has numbers that vary and are no ids or years."""
    numbers = 2 * sum(map(is_number, cells := field.texts(20))) >= len(list(filter(None, cells)))
    return numbers and _distinct(field, 500) > 1 and not identifier_kind(field.name, field.cells)
