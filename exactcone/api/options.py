"""Reading the keyword arguments that the public functions share."""

from collections.abc import Iterable, Mapping
from typing import Any

from exactcone.api.option_table import Options, RunOptions
from exactcone.exact.errors import InputError
from exactcone.exact.run import Run
from exactcone.formats.tables.options import OPTIONS, TableOptions


def known(options: Mapping[str, Any], kind: Any = Options) -> None:
    """Refuse a keyword that this class of options lacks, as Python itself would."""
    if unknown := sorted(options.keys() - kind.__optional_keys__):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")


def one_of(name: str, value: Any, *allowed: str) -> str:
    """The value of the named argument, if it is allowed."""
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
        each.name: _entries(value) if each.default == () else _as_typed(each.name, value)
        for each in OPTIONS
        if (value := options.get(each.name)) is not None
    }
    return TableOptions(**given)


def _entries(value: Any) -> tuple[str, ...]:
    """A repeatable option's texts. A mapping, as ``levels`` takes, gives NAME=A,B for each key."""
    if isinstance(value, Mapping):
        return tuple(f"{key}={','.join(patterns(each))}" for key, each in value.items())
    return patterns(value)


def _as_typed(key: str, value: Any) -> str:
    """One option's text. The header's lines and the columns of ``long`` can come as a sequence."""
    parts = patterns(value)
    if key == "header" and len(parts) > 1:
        return f"{parts[0]}-{parts[-1]}"
    return ",".join(parts) if key in ("header", "long") else str(value)
