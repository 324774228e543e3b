"""The ways to describe metrics in Python, and how any of them is loaded."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any, ClassVar, Unpack

from exactcone.api.option_table import ReadOptions
from exactcone.api.options import known, patterns, table_options
from exactcone.api.polyhedron import representation_of
from exactcone.api.public import described
from exactcone.documents.messages import refusal
from exactcone.exact.errors import InputError
from exactcone.formats import inputs
from exactcone.formats.loaded import Loaded
from exactcone.formats.source import read_sources
from exactcone.formats.tables.arrays import is_frame
from exactcone.formats.tables.metric_view import read_metrics
from exactcone.formats.tables.opening import open_frame, open_rows
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.table import InputTable
from exactcone.scores.domains.metrics import DomainName, Metrics, UnitBall


class _Chosen:
    """Metrics together with the domain to judge them on, and the options to read them with."""

    domain: ClassVar[DomainName]

    def __init__(self, metrics: Any, **options: Unpack[ReadOptions]) -> None:
        known(options, ReadOptions)
        self._metrics, self._options = metrics, options

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._metrics!r})"


@described
class Hull(_Chosen):
    """Metrics to judge on any feasible set inside their affine hull.

    Example:
        >>> import exactcone
        >>> found = exactcone.design(exactcone.Hull([[0, 0], [1, 1], [2, 3]]))
        >>> found.domain, found.k
        ('hull', 2)
    """

    domain = "hull"


@described
class Convex(_Chosen):
    """Metrics to judge on the convex hull of their rows, or on their model or polyhedron.

    Example:
        >>> import exactcone
        >>> found = exactcone.design(exactcone.Convex([[0, 0], [1, 1], [2, 3]]))
        >>> found.domain, found.k
        ('convex', 2)
    """

    domain = "convex"


@described
class Finite(_Chosen):
    """Metrics to judge on exactly their rows.

    Example:
        >>> import exactcone
        >>> found = exactcone.design(exactcone.Finite([[0, 0], [1, 1], [2, 3]]))
        >>> found.domain, found.k
        ('finite', 1)
    """

    domain = "finite"


@dataclass(frozen=True)
class Ball:
    """Metrics that range over the Euclidean unit ball.

    Parameters:
        metrics: Their number, or their names.

    Example:
        >>> import exactcone
        >>> exactcone.design(exactcone.Ball(3), "optimality").k
        1
    """

    metrics: int | Sequence[str]


@dataclass(frozen=True)
class Model:
    """Named metrics and linear constraints on them, written as in a TOML model.

    Parameters:
        metrics: The metrics' names.
        constraints: Equations and inequalities, such as "0 <= a <= 1".
        lower_is_better: The metrics of which less is better.

    Example:
        >>> import exactcone
        >>> exactcone.design(exactcone.Model(["a", "b", "total"], ["total = a + b"])).selected
        ('a', 'b')
    """

    metrics: Sequence[str]
    constraints: Sequence[str] = ()
    lower_is_better: Sequence[str] = ()


def is_path(value: Any) -> bool:
    return isinstance(value, str | PathLike)


def paths_of(given: Any) -> Sequence[Any]:
    """The paths that were given: one, several, or none if the input is a Python object."""
    given, _, _ = unwrapped(given, {})
    listed = given if isinstance(given, list | tuple) else [given]
    return listed if all(map(is_path, listed)) else ()


def load(given: Any, options: Mapping[str, Any]) -> tuple[Loaded, DomainName | None]:
    """The metrics, and the domain if their type names one."""
    given, options, domain = unwrapped(given, options)
    reading = _reading(given, options)
    if paths := paths_of(given):
        return inputs.load_metrics(read_sources(paths), reading), domain
    if metrics := _described(given, options.get("names")):
        return Loaded(inputs.directed(metrics, reading, "the metrics"), {}), domain
    return read_metrics(open_table(given, options)), domain


def unwrapped(
    given: Any, options: Mapping[str, Any]
) -> tuple[Any, dict[str, Any], DomainName | None]:
    """Take the metrics out of a ``Hull``, ``Convex`` or ``Finite``, with options and domain."""
    if isinstance(given, _Chosen):
        metrics, merged, _ = unwrapped(given._metrics, {**given._options, **options})
        return metrics, merged, given.domain
    return given, dict(options), None


def open_table(given: Any, options: Mapping[str, Any]) -> InputTable:
    """The table in files, a frame or rows, before any of its columns is chosen."""
    given, options, _ = unwrapped(given, options)
    reading = _reading(given, options)
    if paths := paths_of(given):
        return inputs.open_files(read_sources(paths), reading)
    if isinstance(given, Ball | Model) or representation_of(given):
        raise refusal(
            "the metrics are no table, but formulas, {--score-column} and {--design} need one"
        )
    if is_frame(given):
        return open_frame(given, reading)
    return open_rows(given, reading, options.get("names"), options.get("shortest", False))


def _reading(given: Any, options: Mapping[str, Any]) -> TableOptions:
    """The options for reading the input. One that cannot apply to it is refused."""
    reading, paths = table_options(options), paths_of(given)
    has_names = paths or is_frame(given) or isinstance(given, Ball | Model)
    if has_names and options.get("names") is not None:
        raise InputError(
            "names applies only to lists, arrays and polyhedra; these metrics have names"
        )
    if not paths:
        reading.refuse("the metrics", "applies only to a file", "header")
    return reading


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
