"""The ways to describe metrics in Python, and how any of them is loaded."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any, ClassVar, Unpack

from exactcone.api.options import ReadOptions, known, patterns, table_options
from exactcone.api.polyhedron import representation_of
from exactcone.exact.errors import InputError
from exactcone.formats import inputs
from exactcone.formats.source import read_sources
from exactcone.formats.tables.arrays import is_frame
from exactcone.formats.tables.metric_table import frame_table, rows_table
from exactcone.scores.domains.metrics import DomainName, Metrics, UnitBall


class _Chosen:
    """Metrics together with the domain to judge them on, and the options to read them with."""

    domain: ClassVar[DomainName]

    def __init__(self, metrics: Any, **options: Unpack[ReadOptions]) -> None:
        known(options, ReadOptions)
        self._metrics, self._options = metrics, options

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._metrics!r})"


class Hull(_Chosen):
    """Any feasible set inside the affine hull of the given rows, model or polyhedron."""

    domain = "hull"


class Convex(_Chosen):
    """The convex hull of the given rows, or the given model or polyhedron."""

    domain = "convex"


class Finite(_Chosen):
    """Exactly the given rows."""

    domain = "finite"


@dataclass(frozen=True)
class Ball:
    """The Euclidean unit ball, for a number of metrics or for a list of their names."""

    metrics: int | Sequence[str]


@dataclass(frozen=True)
class Model:
    """Named metrics and linear constraints on them, written as in a TOML model.

    >>> import exactcone
    >>> exactcone.design(Model(["a", "b", "total"], ["total = a + b"])).selected
    ('a', 'b')
    """

    metrics: Sequence[str]
    constraints: Sequence[str] = ()
    lower_is_better: Sequence[str] = ()


def is_path(value: Any) -> bool:
    return isinstance(value, str | PathLike)


def _paths(given: Any) -> Sequence[Any]:
    """The files, if that is one or a list of them."""
    listed = given if isinstance(given, list | tuple) else [given]
    return listed if all(map(is_path, listed)) else ()


def load(given: Any, options: Mapping[str, Any]) -> tuple[inputs.Loaded, DomainName | None]:
    """The metrics, and the domain if their type names one."""
    if isinstance(given, _Chosen):
        return load(given._metrics, {**given._options, **options})[0], given.domain
    reading, names = table_options(options), options.get("names")
    paths = _paths(given)
    if names is not None and (paths or is_frame(given) or isinstance(given, Ball | Model)):
        raise InputError(
            "names applies only to lists, arrays and polyhedra; these metrics have names"
        )
    if paths:
        return inputs.load_metrics(read_sources(paths), reading), None
    reading.refuse("the metrics", "applies only to a file", "header")
    if metrics := _described(given, names):
        return inputs.Loaded(inputs.directed(metrics, reading, "the metrics"), {}, (), {}), None
    if is_frame(given):
        table = frame_table(given, reading)
    else:
        table = rows_table(given, reading, names, options.get("shortest", False))
    return inputs.from_table(table, reading, {}), None


def _described(given: Any, names: Sequence[str] | None) -> Metrics | None:
    if isinstance(given, Ball):
        listed = inputs.numbered(given.metrics) if isinstance(given.metrics, int) else given.metrics
        return Metrics(_distinct(listed), frozenset(), UnitBall(), domain="ball")
    if isinstance(given, Model):
        from exactcone.formats.models.files import model_of

        metrics = model_of(_distinct(given.metrics), patterns(given.constraints), "the model")
        return inputs.directed(
            metrics, table_options({"lower_is_better": given.lower_is_better}), "the model"
        )
    if region := representation_of(given):
        listed = _distinct(inputs.numbered(region.dimension) if names is None else names)
        if len(listed) != region.dimension:
            raise InputError(
                f"the polyhedron has {region.dimension} variables, but {len(listed)} names"
            )
        return Metrics(listed, frozenset(), region, domain="convex")
    return None


def _distinct(names: Sequence[str]) -> tuple[str, ...]:
    listed = patterns(names)
    if not listed or len(set(listed)) < len(listed):
        raise InputError("the metrics need names, all different")
    return listed
