"""Whether a certificate is about a given file.

A matching digest would not show it, since anyone can pair a digest with other rows. So the file is
read again, with the options that the certificate records, and the two problems are compared.
"""

from typing import Any

from exactcone.api.options import patterns, table_options
from exactcone.cones.representation import problem_of
from exactcone.exact.errors import CertificateError, InputError
from exactcone.exact.evidence import Json, table
from exactcone.formats import inputs
from exactcone.formats.source import Source
from exactcone.formats.table_options import TableOptions
from exactcone.scores.problem import rows_as_text, state_problem


def confirm_input(certificate: Json, source: Source) -> str:
    """The statement that the certificate is about this file, or else a ``CertificateError``."""
    recorded = certificate["about"]["input"]
    other = f"the certificate is not about {source.name}"
    digest = inputs.record(source, TableOptions())["input"]["sha256"]
    if recorded and recorded["sha256"] != digest:
        raise CertificateError(f"{other}: it records another SHA-256, so the file differs")
    try:
        options = _options(certificate)
        difference = _difference(certificate, source, options)
    except InputError as error:
        raise CertificateError(f"{other}: {error}") from None
    if difference:
        raise CertificateError(f"{other}: the {difference} differ")
    unnamed = "" if recorded else " The names of the rows were not compared."
    file = f"{source.name!r} (SHA-256 {digest})"
    return f"Its problem is the one in {file}{_told(certificate)}.{unnamed}"


def _told(certificate: Json) -> str:
    about = certificate["about"]
    options = about["input"]["options"] if about["input"] else {}
    flags = [
        f"--{key.replace('_', '-').replace('score-columns', 'score-column')} {each!r}"
        for key, value in options.items()
        for each in patterns(value)
    ]
    told = f", read with {' '.join(flags)}" if flags else ""
    return told + (
        f", without {about['dropped']:,} rows that have missing values" if about["dropped"] else ""
    )


def _options(certificate: Json) -> TableOptions:
    """The recorded options or, for a certificate made in Python, those that its problem implies."""
    recorded, problem = certificate["about"]["input"], certificate["problem"]
    given: Any = recorded["options"] if recorded else {}
    if not recorded and certificate["kind"] in ("design", "audit"):
        metrics = problem["metrics"] if certificate["kind"] == "audit" else problem
        given = {"lower_is_better": [metrics["metrics"][j] for j in metrics["lower_is_better"]]}
        if metrics["labels"]:
            given |= {
                "columns": metrics["metrics"],
                "score_columns": problem.get("score", {}).get("columns"),
            }
            given["missing"] = "drop" if certificate["about"]["dropped"] else "error"
    if not isinstance(given, dict) or not all(
        isinstance(v, str | list | None) for v in given.values()
    ):
        raise InputError("its record of the reading options is malformed")
    return table_options(given)


def _difference(certificate: Json, source: Source, options: TableOptions) -> str | None:
    kind, problem, about = certificate["kind"], certificate["problem"], certificate["about"]
    if kind in ("reduction", "conversion"):
        return None if problem == problem_of(inputs.load_polyhedron(source, options)[0]) else "rows"
    if kind not in ("design", "audit"):
        rows, width, _ = inputs.load_matrix(source, options)
        return None if (problem["rows"], problem["columns"]) == (table(rows), width) else "rows"
    loaded = inputs.load_metrics(source, options)
    stated = problem["metrics"] if kind == "audit" else problem
    found = state_problem(loaded.metrics, stated["domain"])
    parts = {
        "metrics": stated["metrics"] == found["metrics"],
        "lower-is-better metrics": stated["lower_is_better"] == found["lower_is_better"],
        "values": stated["set"] == found["set"],
        "counts of dropped rows": about["dropped"] == loaded.about.get("dropped", 0),
        # Without a record of --id, the names of the rows cannot be read again.
        "names of the rows": not about["input"] or stated["labels"] == found["labels"],
        "ignored columns": not about["input"]
        or about["ignored"] == loaded.about.get("ignored", []),
    }
    if kind == "audit" and "columns" in problem["score"]:
        values = rows_as_text(tuple(loaded.published.values()))
        parts["published scores"] = problem["score"] == {
            "columns": list(loaded.published),
            "values": values,
        }
    return next((part for part, same in parts.items() if not same), None)
