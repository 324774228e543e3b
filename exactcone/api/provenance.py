"""Whether a certificate is about a given file.

A matching digest would not show it, since anyone can pair a digest with other rows. So the file is
read again, with the options that the certificate records, and the two problems are compared.
"""

from dataclasses import fields

from exactcone.api.options import patterns, table_options
from exactcone.cones.representation import problem_of
from exactcone.documents.notation import counted
from exactcone.exact.errors import CertificateError, InputError
from exactcone.exact.evidence import Json, table
from exactcone.formats import inputs
from exactcone.formats.source import Source
from exactcone.formats.tables.options import TableOptions
from exactcone.scores.domains.problem import rows_as_text, state_problem


def confirm_input(certificate: Json, source: Source) -> str:
    """What of an accepted certificate is in this file, in words, or else a ``CertificateError``."""
    recorded = certificate["about"]["input"]
    other = f"the certificate is not about {source.name}"
    digest = inputs.digest(source)
    if recorded and recorded["sha256"] != digest:
        raise CertificateError(f"{other}: it records another SHA-256, so the file differs")
    compare = _same_metrics if certificate["kind"] in ("design", "audit") else _same_rows
    try:
        options = _options(certificate)
        compared, remarks = compare(certificate, source, options)
    except InputError as error:
        raise CertificateError(f"{other}: {error}") from None
    file = f"{source.name!r} (SHA-256 {digest})"
    return f"Its {compared} are those in {file}{_flags(options)}{remarks}"


def _flags(options: TableOptions) -> str:
    """The options that the file was really read with, whatever the certificate records."""
    flags = [
        f"--{key.replace('_', '-').replace('score-columns', 'score-column')} {each!r}"
        for key, value in inputs.given_options(options).items()
        for each in patterns(value)
    ]
    return f", read with {' '.join(flags)}" if flags else ""


def _metrics(certificate: Json) -> Json:
    problem: Json = certificate["problem"]
    return problem["metrics"] if certificate["kind"] == "audit" else problem


def _options(certificate: Json) -> TableOptions:
    """The recorded options or, for a certificate made in Python, those that its problem implies."""
    about = certificate["about"]
    given = about["input"]["options"] if about["input"] else {}
    if unknown := sorted(given.keys() - {field.name for field in fields(TableOptions)}):
        raise InputError(f"it records the unknown reading option {unknown[0]!r}")
    if not about["input"] and certificate["kind"] in ("design", "audit"):
        metrics = _metrics(certificate)
        given = {"lower_is_better": [metrics["metrics"][j] for j in metrics["lower_is_better"]]}
        if metrics["labels"]:
            given |= {
                "columns": metrics["metrics"],
                "score_columns": certificate["problem"].get("score", {}).get("columns"),
                "missing": "drop" if about["dropped"] else "error",
            }
    return table_options(given)


def _confirm(parts: dict[str, bool]) -> None:
    for part, same in parts.items():
        if not same:
            raise InputError(f"the {part} differ")


def _same_rows(certificate: Json, source: Source, options: TableOptions) -> tuple[str, str]:
    """What was compared, and the end of the statement."""
    kind, problem, about = certificate["kind"], certificate["problem"], certificate["about"]
    if kind in ("reduction", "conversion"):
        same = problem == problem_of(inputs.load_polyhedron(source, options)[0])
    else:
        rows, width, _ = inputs.load_matrix(source, options)
        same = (problem["rows"], problem["columns"]) == (table(rows), width)
    _confirm(
        {
            "rows": same,
            "counts of dropped rows": not about["dropped"],
            "ignored columns": not about["ignored"],
        }
    )
    return "rows", ". Its vectors were not compared." if kind == "containment" else "."


def _same_metrics(certificate: Json, source: Source, options: TableOptions) -> tuple[str, str]:
    """The same for a design or an audit, whose weights and tolerance are not in the file."""
    about, stated = certificate["about"], _metrics(certificate)
    loaded = inputs.load_metrics(source, options)
    found = state_problem(loaded.metrics, stated["domain"])
    dropped, ignored = loaded.about.get("dropped", 0), loaded.about.get("ignored", [])
    parts = {
        "metrics": stated["metrics"] == found["metrics"],
        "lower-is-better metrics": stated["lower_is_better"] == found["lower_is_better"],
        "values": stated["set"] == found["set"],
        "counts of dropped rows": about["dropped"] == dropped,
        # Without a record of --id, the names of the rows cannot be read again.
        "names of the rows": not about["input"] or stated["labels"] == found["labels"],
        "ignored columns": not about["input"] or about["ignored"] == ignored,
    }
    score = certificate["problem"].get("score", {})
    if "columns" in score:
        values = rows_as_text(tuple(loaded.published.values()))
        parts["published scores"] = score == {"columns": list(loaded.published), "values": values}
    _confirm(parts)
    remarks = f", without {counted(dropped, 'row')} with missing values." if dropped else "."
    if ignored:
        remarks += f" It leaves out {counted(len(ignored), 'column')} of the file."
    if stated["labels"] and not about["input"]:
        remarks += " The names of the rows were not compared."
    return "metrics and published scores" if "columns" in score else "metrics", remarks
