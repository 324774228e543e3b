"""Writing certificates. Nothing becomes one before the checker has accepted it."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from exactcone import __version__
from exactcone.checker.certificate import FORMAT, verify
from exactcone.checker.core.reading import Rejected, Unreadable
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number, show_all
from exactcone.exact.shapes import About

Json = dict[str, Any]

# The format version that is written.
VERSION = 4
_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class DraftRejected(RuntimeError):
    """The checker has rejected a draft. Unless floats proposed the answer, that is a bug."""


class Draft(NamedTuple):
    """The parts of a certificate that the checker has yet to see."""

    kind: str
    problem: Mapping[str, Any]
    claims: Mapping[str, Any]
    evidence: Mapping[str, Any]


class Certified(dict[str, Any]):
    """A certificate as ``certify`` returns it, with the ``statements`` that the checker proved."""

    statements: tuple[str, ...]


def sparse(entries: Mapping[int, Number]) -> dict[str, str]:
    return dict(zip(map(str, entries), show_all(list(entries.values())), strict=True))


def table(rows: Iterable[Sequence[Number]]) -> list[list[str]]:
    return [show_all(row) for row in rows]


def _as_recorded(about: Json) -> Json:
    """The same, with the reader's warnings as plain strings, and beside them their options."""
    if "table" not in about:
        return about
    recorded = dict(about["table"])
    for key in "alerts", "warnings":
        recorded[key] = list(map(str, recorded[key]))
    # A warning is a string or a ``Message``, which is of a higher layer.
    told = [*about["table"]["alerts"], *about["table"]["warnings"]]
    if messages := [each.as_json() for each in told if getattr(each, "options", ())]:
        recorded["messages"] = messages
    return about | {"table": recorded}


def certify(draft: Draft, about: Json | None = None) -> Certified:
    """The certificate, once the checker has accepted it. ``about`` says what was read."""
    known: About = {
        "producer": f"exactcone {__version__}",
        "input": None,
        "ignored": [],
        "dropped": 0,
    }
    certificate = Certified(
        format=FORMAT,
        version=VERSION,
        kind=draft.kind,
        about=_as_recorded({**known, **(about or {})}),
        problem=draft.problem,
        claims=draft.claims,
        evidence=draft.evidence,
    )
    try:
        certificate.statements = tuple(verify(certificate))
    except Unreadable as error:
        raise InputError(f"the proof would be {error}") from None
    except Rejected as error:
        raise DraftRejected(
            f"a bug in exactcone: the checker rejects the answer: {error}"
        ) from None
    return certificate


def dumps(certificate: Json) -> str:
    """The certificate as JSON, with a line for each of its parts."""
    return "".join(in_pieces(certificate))


def in_pieces(certificate: Json) -> Iterator[str]:
    """The same in pieces, so that a large one can be saved without a copy of it all."""
    for place, (key, value) in enumerate(certificate.items()):
        yield (",\n" if place else "{") + f'"{key}":'
        yield from _with_tables(value) if key == "problem" else [_encode(value)]
    yield "}\n"


def _with_tables(value: Any) -> Iterator[str]:
    """What ``_encode`` gives, in pieces, and several times as fast on long lists of numbers."""
    if isinstance(value, dict) and value:
        for place, (key, member) in enumerate(value.items()):
            yield f"{',' if place else '{'}{_encode(key)}:"
            yield from _with_tables(member)
        yield "}"
    elif isinstance(value, list) and value and isinstance(value[0], list | dict):
        for place, member in enumerate(value):
            yield "," if place else "["
            yield from _with_tables(member)
        yield "]"
    else:
        yield _as_numbers(value)


def _as_numbers(value: Any) -> str:
    """What ``_encode`` gives. A list of numbers as text needs no escapes, and is just joined."""
    if isinstance(value, list) and value:
        with suppress(TypeError):
            if not "".join(value).encode(errors="replace").translate(None, b"0123456789/-"):
                return '["' + '","'.join(value) + '"]'
    return _encode(value)
