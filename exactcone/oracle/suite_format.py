"""Cases as JSON Lines, as docs/specification/oracle-suites.md specifies them."""

import json
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exactcone.checker.certificate import verify
from exactcone.checker.core import reading
from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_FILE_BYTES
from exactcone.oracle.cases import (
    Case,
    Doubles,
    are_floats,
    check_precision,
    doubles,
    is_count,
    is_label,
    rows_as_json,
)
from exactcone.oracle.tasks import Task, TaskAnswer, task_named

FORMAT = "exactcone-oracle-case"
# Version 2 adds the task, and version 3 the precision and two tasks.
_LAST_VERSION = 3


def _least_version(task: str, precision: int) -> int:
    if task in ("membership", "lp") or precision != 64:
        return 3
    return 1 if task == "ranks" else 2


def write_case(case: Case) -> str:
    def members(**values: object) -> str:
        return json.dumps(values, separators=(",", ":"))[1:-1]

    version = _least_version(case.task, case.precision)
    head = members(
        format=FORMAT,
        version=version,
        **({"task": case.task} if version >= 2 else {}),
        **({"precision": case.precision} if version >= 3 else {}),
        name=case.name,
        family=case.family,
        difficulty=case.difficulty,
    )
    tail = members(answer=case.answer.to_json(), certificate=case.certificate)
    return f'{{{head},"rows":{rows_as_json(case.rows)},{tail}}}\n'


def read_cases(data: bytes, name: str) -> tuple[Case, ...]:
    """The cases in the content of the file ``name``. None is taken on trust."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{name}: is larger than {MAX_FILE_BYTES // 2**20} MiB")
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeError:
        raise InputError(f"{name}: is not Unicode text; if it is compressed, unpack it") from None
    cases = []
    # splitlines() would also cut at separators that a JSON string may hold.
    for number, line in enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1):
        # Files that were joined end to end have marks in the middle.
        if line := line.lstrip("\ufeff").rstrip("\x1a \t"):
            try:
                cases.append(_case(_parse(line)))
            except InputError as error:
                raise InputError(f"{name}, line {number}: {error}") from None
    if not cases:
        raise InputError(f"{name}: holds no case")
    return tuple(cases)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(members := dict(pairs)) != len(pairs):
        raise InputError("an object repeats a key")
    return members


def _parse(line: str) -> Any:
    try:
        return json.loads(line, parse_float=Decimal, object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        raise InputError(
            f"is not one whole JSON value, at column {error.colno}: {error.msg};"
            " a suite has one case a line"
        ) from None
    except RecursionError:
        raise InputError("is nested too deeply") from None
    except InputError:
        raise
    except (ValueError, ArithmeticError):
        raise InputError("has a number that is too long") from None


def _case(record: Any) -> Case:
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError("is not an oracle case; `exactcone oracle generate` writes those")
    if not is_count(version := record.get("version")):
        raise InputError("version must be a JSON integer, with no point and no quotes")
    if version not in range(1, _LAST_VERSION + 1):
        raise InputError(
            f"is not in a format version up to {_LAST_VERSION}; a later exactcone may read it"
        )
    task: Any = "ranks" if version == 1 else record.get("task")
    precision: Any = record.get("precision") if version == 3 else 64
    check_precision(precision)
    if record["version"] < (least := _least_version(task, precision)):
        raise InputError(f"the task {task} needs format version {least}")
    for key in ("name", "family"):
        if not is_label(record.get(key)):
            raise InputError(f"{key} must be printable text of 1 to 200 characters")
    if not is_count(record.get("difficulty")):
        raise InputError("difficulty must be a whole number from 0")
    rows, certificate = _rows(record.get("rows"), precision), record.get("certificate", {})
    answer = _proven(task_named(task), certificate, rows)
    stated = record.get("answer")
    for key, value in answer.to_json().items():
        found = stated.get(key) if isinstance(stated, dict) else None
        if type(found) is not type(value) or found != value:
            raise InputError(f"answer.{key} must be {json.dumps(value)}, as the certificate proves")
    name, family, difficulty = record["name"], record["family"], record["difficulty"]
    return Case(name, family, difficulty, rows, answer, certificate, task, precision)


def _rows(rows: Any, precision: int) -> Doubles:
    if not isinstance(rows, list) or not rows or not all(isinstance(r, list) and r for r in rows):
        raise InputError("rows must be a nonempty list of nonempty lists of numbers")
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            if type(entry) not in (int, Decimal):
                raise InputError(f"rows[{i}][{j}] is not a finite JSON number")
            if not are_floats([[entry]], precision):
                raise InputError(
                    f"rows[{i}][{j}] is not exactly a float{precision}; a tool that rewrote the"
                    " file may have dropped digits"
                )
    return doubles(rows)


def _proven(task: Task, certificate: Any, rows: Doubles) -> TaskAnswer:
    try:
        verify(certificate)
    except (reading.Rejected, reading.Unreadable) as error:
        raise InputError(f"the certificate is rejected: {error}") from None
    return task.answer(certificate, tuple(tuple(map(Fraction, row)) for row in rows))
