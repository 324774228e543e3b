"""The keyword arguments that the public functions share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from exactcone.exact.errors import InputError
from exactcone.exact.run import Run
from exactcone.formats.tables.options import OPTIONS, TableOptions

if TYPE_CHECKING:
    from concurrent.futures import Executor


class RunOptions(TypedDict, total=False):
    """How to compute. ``progress`` is called with a stage's name, the work done and its total."""

    method: Literal["auto", "exact", "paper"]
    time_limit: float | None
    executor: Executor | None
    progress: Callable[[str, int, int | None], None] | None


class ReadOptions(TypedDict, total=False):
    """How to read. ``names`` and ``shortest`` are for lists and arrays, the rest for tables."""

    names: Sequence[str] | None
    shortest: bool
    columns: str | Sequence[str] | None
    lower_is_better: str | Sequence[str] | None
    id: str | None
    missing: Literal["error", "drop", "pairwise"]
    missing_values: str | float | Sequence[str | float] | None
    sheet: str | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    where: str | Sequence[str] | None
    by: str | None
    period: str | None
    header: int | str | Sequence[int] | None
    long: str | Sequence[str] | None


class Options(RunOptions, ReadOptions, total=False):
    pass


def known(options: Mapping[str, Any], kind: Any = Options) -> None:
    if unknown := sorted(options.keys() - kind.__optional_keys__):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")


def one_of(name: str, value: Any, *allowed: str) -> str:
    if value not in allowed:
        raise InputError(
            f"{name} must be {', '.join(allowed[:-1])} or {allowed[-1]}, not {value!r}"
        )
    return str(value)


def start_run(options: RunOptions) -> Run:
    method = one_of("method", options.get("method", "auto"), "auto", "exact", "paper")
    limit = options.get("time_limit")
    if limit is not None and not limit >= 0:
        raise InputError(f"the time limit must be a number of seconds from 0, not {limit}")
    executor, progress = options.get("executor"), options.get("progress")
    return Run(floats=method == "auto", time_limit=limit, executor=executor, progress=progress)


def uses_paper(options: RunOptions) -> bool:
    return options.get("method") == "paper"


def patterns(value: Any) -> tuple[str, ...]:
    """One name or several, as the command line would hold them."""
    if value is None:
        return ()
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return tuple(map(str, value)) if several else (str(value),)


def table_options(options: Mapping[str, Any]) -> TableOptions:
    given: dict[str, Any] = {
        each.name: patterns(value) if each.default == () else _as_typed(each.name, value)
        for each in OPTIONS
        if (value := options.get(each.name)) is not None
    }
    return TableOptions(**given)


def _as_typed(key: str, value: Any) -> str:
    """One option's text. The header's lines and the columns of ``long`` can come as a sequence."""
    parts = patterns(value)
    if key == "header" and len(parts) > 1:
        return f"{parts[0]}-{parts[-1]}"
    return ",".join(parts) if key in ("header", "long") else str(value)
