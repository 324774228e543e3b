"""Whether a certificate is about some given files.

A matching digest would not show it, since anyone can pair a digest with other rows. So the files
are read again, in the way that the certificate records, and the two problems are compared.
"""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple, cast

from exactcone.api.comparisons import compare_index, confirm, same_numbers
from exactcone.api.index_scoring import agreement_of_top
from exactcone.api.options import table_options
from exactcone.api.scoring import state_left_out
from exactcone.checker.core.reading import rationals
from exactcone.cones.representation import problem_of
from exactcone.documents.messages import Message, refusal
from exactcone.documents.notation import counted
from exactcone.exact.errors import CertificateError, InputError
from exactcone.exact.evidence import VERSION, Json, table
from exactcone.exact.shapes import About, ReadingRecord
from exactcone.formats import inputs
from exactcone.formats.indices import reread_formulas, reread_index
from exactcone.formats.loaded import Loaded
from exactcone.formats.scored_index import with_recorded, with_stated
from exactcone.formats.source import Source
from exactcone.formats.tables.earlier_rules import as_read_earlier, rules_of, with_code_page_of
from exactcone.formats.tables.options import TableOptions, options_of_version
from exactcone.formats.tables.spellings import is_missing
from exactcone.formats.tables.stacking import asks_for_files
from exactcone.formulas.certificate import IndexProblem
from exactcone.formulas.index import ScoredIndex
from exactcone.results.reading import files_of, flags, manner_of, omissions, warnings_of
from exactcone.results.reading_record import differences
from exactcone.scores.domains.metrics import ScoreName
from exactcone.scores.domains.problem import rows_as_text, state_problem

_UNNAMED = " The names of the rows were not compared."


class Confirmation(NamedTuple):
    """What was confirmed, in words, and the ``about`` that reading the files again gives."""

    statement: str
    about: About
    warnings: tuple[str, ...]


class _Found(NamedTuple):
    """What was compared, the ``about`` of the files, and what was not compared."""

    compared: str
    about: Json
    remarks: str = ""


def confirm_input(certificate: Json, sources: Sequence[Source]) -> Confirmation:
    """Confirm that an accepted certificate is about these files, or raise ``CertificateError``."""
    given = ", ".join(source.name for source in sources)
    try:
        files = _as_recorded(certificate["about"], sources)
        if not rules_of(certificate["version"]).records_guesses:
            files = [with_code_page_of(certificate, file) for file in files]
        options, found = _read_again(certificate, files)
        if len(files) > 1 and asks_for_files(options):
            _require_names(files, sources)
    except InputError as error:
        problem = Message("the certificate is not about {}: {}", given, error)
        raise CertificateError(problem) from None
    about = cast(About, certificate["about"] | found.about)
    doubt = None
    if options.recorded:
        doubt = _compare_with_today(certificate, files, options, about)
    elif "table" in about and not rules_of(options.version).records_guesses:
        is_matrix = _metrics(certificate) is None
        about["table"] = as_read_earlier(about["table"], files, options, is_matrix=is_matrix)
    if len(files) > 1:
        about["table"]["alerts"] += _renamed(files, sources)
    named = " and ".join(f"{each.name!r} (SHA-256 {inputs.digest(each)})" for each in sources)
    read_with = f", read with {typed}" if (typed := flags(options.given())) else ""
    sentences = [
        f"Its {found.compared} are those in {named}{read_with}.",
        doubt and f"Warning: {doubt}.",
        manner_of(about),
        *omissions(about),
    ]
    statement = " ".join(filter(None, sentences)) + found.remarks
    return Confirmation(statement, about, warnings_of(about))


def _as_recorded(about: About, sources: Sequence[Source]) -> Sequence[Source]:
    """The files in the order, and under the names, that they had when they were first read."""
    if not (recorded := files_of(about)):
        return sources
    if len(recorded) != len(sources):
        raise refusal("it records {}; give each with {--input}", counted(len(recorded), "file"))
    by_digest = {inputs.digest(source): source.data for source in sources}
    if by_digest.keys() != {file["sha256"] for file in recorded}:
        raise InputError("it records another SHA-256, so the file differs")
    if len(sources) == 1:
        return sources
    return [Source(file["name"], by_digest[file["sha256"]]) for file in recorded]


def _require_names(files: Sequence[Source], sources: Sequence[Source]) -> None:
    names = map(os.path.normpath, inputs.stacked_names(sources))
    given = set(zip(names, (source.data for source in sources), strict=True))
    for file in files:
        if (os.path.normpath(file.name), file.data) not in given:
            raise InputError(
                f"its column 'file' holds the files' names, and no file with the content of"
                f" {file.name!r} was given under that name"
            )


def _renamed(files: Sequence[Source], sources: Sequence[Source]) -> list[str]:
    """An alert for each stacked file that was given under another name than the recorded one.

    The files' names can be part of the rows' labels.
    """
    given = {source.data: source.name for source in sources}
    return [
        f"{given[file.data]!r} was read under the name {file.name!r}, as the certificate records it"
        for file in files
        if os.path.basename(file.name) != os.path.basename(given[file.data])
    ]


def _metrics(certificate: Json) -> Json | None:
    """The metrics problem, if the certificate is about scores."""
    problem: Json = certificate["problem"]
    if "metrics" not in problem or _own_index(certificate):
        return None
    return problem["metrics"] if isinstance(problem["metrics"], dict) else problem


def _own_index(certificate: Json) -> IndexProblem | None:
    """The index, if that is all that a certificate takes from its files."""
    problem = certificate["problem"]
    if certificate["kind"] == "recomputation":
        return cast(IndexProblem, problem)
    if certificate["kind"] == "incentives":
        return cast(IndexProblem, problem["index"])
    return cast(IndexProblem, problem["top"]["index"]) if problem.get("top") else None


def _read_again(certificate: Json, files: Sequence[Source]) -> tuple[TableOptions, _Found]:
    *others, last = _options(certificate)
    for options in others:
        with suppress(InputError):
            return options, _compare(certificate, files, options)
    return last, _compare(certificate, files, last)


def _options(certificate: Json) -> Iterator[TableOptions]:
    """The sets of options to try in reading the files again.

    A certificate that was made from a file records them. For one made from a Python object, they
    are worked out from its problem.
    """
    about, version, metrics = certificate["about"], certificate["version"], _metrics(certificate)
    given = (about["input"] or about.get("table", {})).get("options") or {}
    if unknown := [key for key in given if key not in options_of_version(version)]:
        raise InputError(f"it records the unknown reading option {unknown[0]!r}")
    options = replace(table_options(given), version=version)
    if recorded := about.get("table", {}).get("reading"):
        options = (
            replace(options, recorded=recorded) if about["input"] else _framed(options, recorded)
        )
    if about["input"] or metrics is None:
        yield options
        return
    lower = tuple(metrics["metrics"][j] for j in metrics["lower_is_better"])
    if not metrics["labels"]:
        yield replace(options, lower_is_better=lower)
        return
    options = replace(options, columns=tuple(metrics["metrics"]))
    if about["dropped"] and not rules_of(version).records_omissions:
        options = replace(options, missing="drop")
    scores = tuple(_score(certificate).get("columns", ()))
    # A score called "rank, negated" is either the column "rank" with its sign changed, or a column
    # of that very name. Both are tried.
    recorded = list(map(ScoreName.recorded, scores))
    if negated := tuple(each.column for each in recorded if each.lower_is_better):
        plain = tuple(each.column for each in recorded)
        yield replace(options, score_columns=plain, lower_is_better=lower + negated)
    yield replace(options, score_columns=scores, lower_is_better=lower)


def _framed(options: TableOptions, recorded: ReadingRecord) -> TableOptions:
    """The options for reading a file against a certificate that was made from a frame.

    Its record has no layout to replay, so only its words for gaps are used.
    """
    words = [word for each in recorded["columns"] for word in each["gaps"] if not is_missing(word)]
    return replace(options, missing_values=tuple(dict.fromkeys([*options.missing_values, *words])))


def _score(certificate: Json) -> Json:
    return certificate["problem"].get("score") or {}


def _compare(certificate: Json, files: Sequence[Source], options: TableOptions) -> _Found:
    has_score = "columns" in _score(certificate) or certificate["problem"].get("top")
    if options.score_columns and not has_score:
        raise refusal("it records {--score-column}, but holds no published score")
    if index := _own_index(certificate):
        top = certificate["problem"].get("top")
        found = _same_index(index, top, files, options, bool(certificate["about"]["input"]))
    elif stated := _metrics(certificate):
        found = _same_metrics(certificate, stated, files, options)
    else:
        found = _same_rows(certificate, files, options)
    about, fresh = certificate["about"], {"ignored": [], "dropped": 0} | found.about
    has_omissions = about["input"] and rules_of(options.version).records_omissions
    # Without a record of omissions, a matrix has no count of dropped rows or ignored columns.
    if "rows" in certificate["problem"] and not has_omissions:
        fresh = {"ignored": [], "dropped": 0}
    parts = {"counts of dropped rows": about["dropped"] == fresh["dropped"]}
    if about["input"]:
        parts["ignored columns"] = about["ignored"] == fresh["ignored"]
    if has_omissions:
        recorded, read = about.get("table", {}), cast(Json, fresh.get("table", {}))
        replayed = options.recorded is not None
        then, now = (_left_out(each, by_place=replayed) for each in (recorded, read))
        parts["rows that were left out"] = then == now
        parts["columns that name the rows"] = recorded.get("id") == read.get("id")
        parts["records of the options"] = recorded.get("options") is None
        parts["records of the reading"] = _is_as_recorded(read.get("reading"), options)
    confirm(parts)
    return found


def _is_as_recorded(replayed: ReadingRecord | None, options: TableOptions) -> bool:
    """Whether reading the files again has used the certificate's record, all of it and no more."""
    if options.recorded is None:
        return True
    if replayed is None:
        return False
    spare = rules_of(options.version).spare_roles
    needed = [
        each
        for each in options.recorded["columns"]
        if each["role"] not in spare or each in replayed["columns"]
    ]
    return replayed == {"files": options.recorded["files"], "columns": needed}


def _left_out(table: Json, *, by_place: bool) -> list[Json]:
    """The rows that were left out, for comparing. ``by_place`` keeps only where each row is.

    The text that is quoted beside a row's place depends on which words count as gaps, and a later
    release may guess those differently.
    """
    return [
        each | {"rows": [re.sub(r" \(['\"].*", "", row) for row in each["rows"]]}
        if by_place and each["reason"] in ("where", "missing")
        else each
        for each in table.get("left_out", ())
    ]


def _same_rows(certificate: Json, files: Sequence[Source], options: TableOptions) -> _Found:
    kind, problem, (source, *others) = certificate["kind"], certificate["problem"], files
    if others:
        raise InputError("only tables of metrics are stacked")
    if "representation" in problem:
        found = cast(Json, problem_of(inputs.load_polyhedron(source, options)[0]))
        same = all(problem[key] == found[key] for key in ("representation", "dimension"))
        same &= sorted(problem["linearity"]) == found["linearity"]
        written, about = found["rows"], inputs.record(source, options)
    else:
        rows, width, _, about = inputs.matrix_in(source, options)
        same, written = problem["columns"] == width, table(rows)
    confirm({"rows": same and same_numbers(problem["rows"], written)})
    return _Found("rows", about, " Its vectors were not compared." if kind == "containment" else "")


def _same_metrics(
    certificate: Json, stated: Json, files: Sequence[Source], options: TableOptions
) -> _Found:
    """Compare the metrics, the published scores and any index with those in the files.

    The domain, any weights and a tolerance are not in the files, so they are not compared.
    """
    score, has_file = _score(certificate), bool(certificate["about"]["input"])
    loaded, index = _metrics_in(certificate, files, options)
    confirm({"metrics": stated["metrics"] == list(loaded.metrics.names)})
    if not stated.get("fills"):
        loaded = loaded.scored_by([rationals(row) for row in score.get("weights", ())])
    found = cast(Json, state_problem(loaded.metrics, stated["domain"]))
    lower = sorted(stated["lower_is_better"])
    parts = {
        "lower-is-better metrics": lower == found["lower_is_better"],
        "values": same_numbers(stated["set"], found["set"]),
        "groups": stated.get("groups") == found.get("groups"),
        "periods": stated.get("periods") == found.get("periods"),
        # A frame has an index of its own, and a list has no names at all.
        "names of the rows": not has_file or stated["labels"] == found["labels"],
    }
    if "columns" in score:
        values = rows_as_text(tuple(loaded.published.values()))
        named = score["columns"] == [each.title for each in loaded.published]
        parts["published scores"] = named and same_numbers(score["values"], values)
    if certificate["kind"] == "positions" and rules_of(options.version).records_dropped_scores:
        keys = ("group", "published", "name") if has_file else ("group", "published")
        lists: list[Any] = [certificate["problem"].get("left_out") or [], state_left_out(loaded)]
        then, now = ([[row[key] for key in keys] for row in rows] for rows in lists)
        parts["published scores of the dropped rows"] = then == now
    confirm(parts)
    remarks = ""
    if index:
        recorded = certificate["problem"]["index"]
        columns = counted(len(index.whole.table.columns), "column")
        remarks += f" Its formulas are tested on {columns}, metrics or not, which match too."
        remarks += compare_index(recorded["problem"], index.whole, has_file)
        rows = recorded["rows"] or range(index.whole.table.height)
        confirm({"rows of the index": list(rows) == list(index.rows)})
    remarks += _UNNAMED if stated["labels"] and not has_file else ""
    compared = "metrics and published scores" if "columns" in score else "metrics"
    return _Found(compared, loaded.about, remarks)


def _metrics_in(
    certificate: Json, files: Sequence[Source], options: TableOptions
) -> tuple[Loaded, ScoredIndex | None]:
    if "index" not in certificate["problem"]:
        return inputs.load_metrics(files, options), None
    problem, opened = certificate["problem"]["index"]["problem"], inputs.open_files(files, options)
    if problem["source"] == "stated":
        return with_stated(opened, reread_formulas(opened, problem), None)
    index, account = reread_index(opened, problem, by_name=not certificate["about"]["input"])
    return with_recorded(opened, index, account, certificate["problem"]["metrics"]["metrics"])


def _same_index(
    stated: IndexProblem,
    top: Json | None,
    files: Sequence[Source],
    options: TableOptions,
    has_file: bool,
) -> _Found:
    opened = inputs.open_files(files, options)
    index, account = reread_index(opened, stated, by_name=not has_file)
    remarks = compare_index(stated, index, has_file)
    if top and has_file:
        confirm(agreement_of_top(top, opened, index))
    return _Found("columns", account.about(), remarks if has_file else remarks + _UNNAMED)


def _compare_with_today(
    certificate: Json, files: Sequence[Source], options: TableOptions, replayed: About
) -> str | None:
    """An alert if the files are read otherwise without the record, or else None.

    The warnings of that fresh reading are added to ``replayed``.
    """
    today = replace(options, recorded=None, version=VERSION)
    table = replayed["table"]
    doubt: str
    try:
        if certificate["kind"] in ("ranks", "decomposition", "containment"):
            fresh = inputs.matrix_in(files[0], today).about.get("table")
        elif index := _own_index(certificate):
            _, account = reread_index(inputs.open_files(files, today), index, by_name=False)
            fresh = account.about()["table"]
        else:
            fresh = _metrics_in(certificate, files, today)[0].about.get("table")
        if fresh is None:
            raise InputError("it takes the file for no table")
    except InputError as error:
        doubt = Message(
            "without the certificate's record, today's reader refuses the file: {}", error
        )
    else:
        names = [file.name for file in files]
        if not (found := differences(table["reading"], fresh["reading"], names)):
            table["alerts"], table["warnings"] = fresh["alerts"], fresh["warnings"]
            return None
        doubt = f"today's reader would not read the table as the certificate records: {found}"
        table["alerts"] += [each for each in fresh["alerts"] if each not in table["alerts"]]
    table["alerts"].insert(0, doubt)
    return doubt
