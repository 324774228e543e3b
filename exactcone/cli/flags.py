"""The flags that several commands share, and their meaning as keyword arguments."""

import argparse
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from exactcone.cli.progress import Meter
from exactcone.exact.errors import InputError

_TABLE = (
    "columns",
    "lower_is_better",
    "id",
    "missing",
    "missing_values",
    "sheet",
    "delimiter",
    "decimal",
    "encoding",
    "where",
    "by",
    "period",
    "header",
    "long",
)
_MOST_JOBS = 256


def add_metrics(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "input",
        nargs="+",
        metavar="METRICS",
        help="a table (several are stacked), a TOML model or a cdd file; - for standard input",
    )
    parser.add_argument(
        "--domain",
        choices=["hull", "convex", "finite", "moves", "ball"],
        help=f"the set that the verdict is about (default: {default} for a table, else the file's)",
    )
    parser.add_argument(
        "--tolerance",
        action="append",
        metavar="T",
        help="how far a metric may fall: 0.01, 5%% of its range, or NAME=0.01; repeatable",
    )


def add_stacked_tables(parser: argparse.ArgumentParser, metavar: str) -> None:
    parser.add_argument(
        "input",
        nargs="+",
        metavar=metavar,
        help="a table (several are stacked); - for standard input",
    )


def add_table(
    parser: argparse.ArgumentParser,
    *,
    metrics: bool = True,
    by: bool = False,
    period: bool = False,
    pairwise: bool = False,
) -> None:
    """The flags for reading a table. The last three keywords offer ways to compare its rows."""
    group = parser.add_argument_group("reading a table")
    group.add_argument(
        "--columns",
        action="append",
        metavar="NAMES",
        help="the columns to use: names or globs, comma-separated",
    )
    if metrics:
        group.add_argument(
            "--lower-is-better",
            action="append",
            metavar="NAMES",
            help="metrics of which less is better",
        )
    group.add_argument("--id", metavar="NAME", help="the column that names the rows")
    group.add_argument(
        "--where",
        action="append",
        metavar="CONDITION",
        help="keep the rows that meet it, such as 'year=2016' or 'rank>0'; repeatable",
    )
    if by:
        group.add_argument(
            "--by", metavar="COLUMN", help="compare only rows with the same value in this column"
        )
    if period:
        group.add_argument(
            "--period",
            metavar="COLUMN",
            help="compare each entity only with itself, in this column's next period",
        )
    group.add_argument(
        "--missing",
        choices=["error", "drop", "pairwise"] if pairwise else ["error", "drop"],
        help="what a missing value does to its row (default: error)"
        + ("; pairwise keeps the row, and compares what two rows share" if pairwise else ""),
    )
    group.add_argument(
        "--missing-value",
        action="append",
        dest="missing_values",
        metavar="TEXT",
        help="read this as a missing value, such as x or -999; repeatable",
    )
    group.add_argument(
        "--header", metavar="LINES", help="the header's line, its lines such as 5-7, or none"
    )
    group.add_argument(
        "--long",
        metavar="NAMES,VALUES",
        help="with a line for each entity and metric: the columns of the metric's name and value",
    )
    group.add_argument("--sheet", help="a workbook's sheet, by name or by position from 1")
    group.add_argument("--delimiter", help="one character, or tab, comma, semicolon, pipe or space")
    group.add_argument("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    add_encoding(group)


def add_encoding(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--encoding", help="the file's encoding, such as cp1252")


def add_solving(parser: argparse.ArgumentParser, *, paper: bool, report: bool = False) -> None:
    group = parser.add_argument_group("computing and output")
    group.add_argument(
        "--method",
        choices=["auto", "exact", "paper"] if paper else ["auto", "exact"],
        default="auto",
        help="auto lets floats propose, exact uses none"
        + (", paper runs the published algorithms" if paper else ""),
    )
    group.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="stop searching then, and give proven bounds",
    )
    group.add_argument(
        "--jobs",
        type=int,
        default=1,
        metavar="N",
        help="processes to work in (default: 1)",
    )
    group.add_argument("--json", action="store_true", help="print JSON")
    group.add_argument("--certificate", metavar="OUT", help="save the certificate")
    if report:
        group.add_argument("--report", metavar="OUT", help="save a report: .html, .md or .tex")


@contextmanager
def options(arguments: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """The keyword arguments of the Python function, with workers and a progress meter running."""
    given = vars(arguments)
    found = {
        key: given[key] for key in (*_TABLE, "method", "time_limit") if given.get(key) is not None
    }
    if not 1 <= arguments.jobs <= _MOST_JOBS:
        raise InputError(f"--jobs must be from 1 to {_MOST_JOBS}")
    with ExitStack() as stack:
        found["progress"] = meter = Meter()
        stack.callback(meter.close)
        if arguments.jobs > 1:
            import signal
            from concurrent.futures import ProcessPoolExecutor
            from multiprocessing import get_context

            # Ctrl-C reaches the whole process group, and only this process should answer it.
            ignore = (signal.SIGINT, signal.SIG_IGN)
            found["executor"] = pool = ProcessPoolExecutor(
                arguments.jobs, get_context("spawn"), signal.signal, ignore
            )
            stack.callback(pool.shutdown, cancel_futures=True)
        yield found
