"""A saved design, and the table that its promise is tested on."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from exactcone.api.domains import is_path, open_table
from exactcone.api.option_table import OBJECTIVES
from exactcone.checker.certificate import FORMAT, verify
from exactcone.checker.core import reading as read
from exactcone.documents.messages import Option, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Matrix, Number
from exactcone.formats.exact_json import is_json, parse_json
from exactcone.formats.loaded import Loaded
from exactcone.formats.names import listing
from exactcone.formats.source import read_source
from exactcone.formats.tables.metric_view import read_metrics
from exactcone.formats.weights import only_design
from exactcone.results.kinds import result_of
from exactcone.results.reading import options_of
from exactcone.results.result import Result
from exactcone.scores.domains.fills import filled, medians
from exactcone.scores.domains.metrics import Metrics, Points
from exactcone.scores.shapes import PromiseShape


class SavedDesign(NamedTuple):
    """What an audit takes from a design. ``reading`` has the options that its table needs."""

    metrics: list[str]
    lower_is_better: list[str]
    weights: list[dict[str, Number]]
    promise: PromiseShape
    tolerance: dict[str, Number] | None
    fills: dict[str, Number] | None
    reading: dict[str, Any]
    is_constrained: bool

    def weights_for(self, metrics: Metrics) -> Matrix:
        """The weights, in the order of a table's columns."""
        return tuple(tuple(row[name] for name in metrics.names) for row in self.weights)


def read_design(given: Any) -> SavedDesign:
    """From a ``Design``, the file of its certificate, or a file of what ``--json`` printed."""
    where, document = "the design", given
    if is_path(given):
        source = read_source(given)
        where, document = source.name, parse_json(source) if is_json(source) else None
    try:
        if isinstance(document, dict) and document.get("format") == FORMAT:
            verify(document)
            document = result_of(document)
        if not isinstance(document, Result):
            return _from_json(only_design(where, document), None)
        levels = options_of(document.certificate["about"]).get("levels")
        return _from_json(only_design(where, document.to_json()), levels)
    except read.Rejected as error:
        raise InputError(f"{where}: is no valid design: {error}") from None
    except (LookupError, TypeError):
        raise refusal(
            "{}: holds no design; give a design's certificate, or give plain weights as {--score}",
            where,
        ) from None


def _from_json(design: Json, levels: Any) -> SavedDesign:
    """Keys that an earlier release did not print may be absent."""
    restriction, names = design["restriction"], read.texts(design["metrics"])
    read.choice(restriction, "selection", "monotone", "linear")

    def by_metric(texts: Any) -> dict[str, Number]:
        return dict(zip(names, read.rationals(texts, len(names)), strict=True))

    def optional(key: str) -> dict[str, Number] | None:
        return by_metric([design[key][name] for name in names]) if design.get(key) else None

    weights, share = list(map(by_metric, read.items(design["weights"]))), design.get("explain")
    read.require(share is None or 0 <= read.rationals([share])[0] <= 1, "the share is no share")
    titles = design.get("score_names") or [f"S{t + 1}" for t in range(len(weights))]
    promise: PromiseShape = {
        "objective": read.choice(design["objective"], *OBJECTIVES),
        "explain": share,
        "scores": read.texts(titles, len(weights)),
    }
    keys = {key: str(design[key]) for key in ("by", "period") if design.get(key)}
    if "period" in keys and (entity := design["input"]["id"]):
        keys["id"] = str(entity)
    return SavedDesign(
        names,
        read.texts(design["lower_is_better"]),
        weights,
        promise,
        optional("tolerance"),
        optional("fills"),
        keys | {"levels": levels},
        any(map(design.get, ("required", "forbidden", "pillars"))),
    )


def load_for(design: SavedDesign, table: Any, options: Mapping[str, Any]) -> Loaded:
    """The design's metrics in another table. Options may repeat the design, but not change it."""
    missing = options.get("missing", "error")
    if missing == "pairwise" or (missing == "median" and design.fills is None):
        raise refusal(
            "the design decides what a gap counts as, so {--design} does not go with {}; "
            "{--missing drop} leaves out the rows with gaps",
            Option("missing", missing),
        )
    given = {key: value for key, value in options.items() if value}
    if design.fills is not None and missing == "error":
        given["missing"] = "median"
    own = {"columns": design.metrics, "lower_is_better": design.lower_is_better, **design.reading}
    opened = open_table(table, own | given)
    keys = (design.reading.get(key) for key in ("by", "period", "id") if key not in given)
    needed = [*design.metrics, *filter(None, keys)]
    if absent := [name for name in needed if name not in opened.names]:
        raise InputError(f"{opened.where}: lacks columns that the design uses: {listing(absent)}")
    loaded = read_metrics(opened)
    metrics = loaded.metrics
    for flag, here, saved in (
        ("columns", metrics.names, design.metrics),
        ("lower-is-better", metrics.lower_is_better, design.lower_is_better),
    ):
        if differing := sorted(set(here).symmetric_difference(saved)):
            raise refusal(
                "{} and the design disagree on {}; leave it out, since {--design} brings its own",
                Option(flag),
                listing(differing),
            )
    assert isinstance(metrics.region, Points)
    if design.fills is None or not metrics.region.gaps:
        return loaded
    # Only for its refusal: a metric that no row has would keep any promise.
    medians(metrics)
    return loaded._replace(
        metrics=filled(metrics, tuple(map(design.fills.__getitem__, metrics.names)))
    )
