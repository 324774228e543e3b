"""Checking certificates and reporting on them. Checking needs only the standard library."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any

from exactcone.api.public import public
from exactcone.checker.allowance import LIMIT_IS_OFF, interpreter, verify_limited
from exactcone.checker.certificate import parse, verify
from exactcone.checker.core.reading import Rejected, Unreadable
from exactcone.documents.blocks import Block, Bullets, Headline
from exactcone.exact.errors import CertificateError, InputError
from exactcone.exact.evidence import Json
from exactcone.formats.source import read_source, read_sources
from exactcone.results.result import Result

if TYPE_CHECKING:
    from exactcone.api.provenance import Confirmation

Files = str | PathLike[str] | Sequence[str | PathLike[str]]

# The first format version whose warnings hold their options as data.
_RECORDS_OPTIONS_SINCE = 4


@dataclass(frozen=True, repr=False)
class Checked(Result):
    """A ``Result`` of ``check``: a certificate that was accepted.

    Attributes:
        accepted: True, since ``check`` raises otherwise.
        kind: The kind of certificate, such as "audit".
        statements: What it proves, in sentences.
        proof: The text of the symbolic proof, if one was asked for.

    Example:
        >>> import exactcone
        >>> exactcone.check(exactcone.ranks([[1, 0], [0, 1]])).kind
        'ranks'
    """

    accepted: bool
    kind: str | None
    statements: tuple[str, ...]
    proof: str | None = None

    def _blocks(self) -> list[Block]:
        return [Headline("Accepted. The certificate proves:", "good"), Bullets(self.statements)]

    def __repr__(self) -> str:
        return super().__repr__() + (f"\n\n{self.proof}" if self.proof else "")


def _as_file(value: Any) -> bytes:
    """A value as the bytes of a JSON file. What JSON lacks becomes NaN, which is then rejected."""
    try:
        return json.dumps(value, separators=(",", ":"), default=lambda _: math.nan).encode()
    except (TypeError, ValueError, RecursionError) as error:
        raise Unreadable(f"not a JSON value: {error}") from None


def _verified(given: Any, work_limit: bool) -> tuple[Json, list[str]]:
    """The certificate and the statements that it proves.

    A result's certificate may have been changed, so it is verified again, but with no work limit.
    """
    where = "the certificate"
    try:
        if isinstance(given, Result):
            return given.certificate, verify(given.certificate)
        if isinstance(given, str | PathLike):
            source = read_source(given)
            where, data = source.name, source.data
        else:
            data = _as_file(given)
        if work_limit:
            statements = verify_limited(data)
            return parse(data), statements
        certificate = parse(data)
        return certificate, verify(certificate)
    except Unreadable as error:
        raise InputError(f"{where}: {error}") from None
    except Rejected as error:
        raise CertificateError(f"{where}: {error}") from None


def _about_limit(given: Any, work_limit: bool) -> tuple[str, ...]:
    is_off = work_limit and not isinstance(given, Result) and interpreter() is None
    return (LIMIT_IS_OFF,) if is_off else ()


def _confirmed(certificate: Json, files: Files) -> Confirmation:
    from exactcone.api.provenance import confirm_input

    paths = [files] if isinstance(files, str | PathLike) else files
    if not paths:
        raise InputError("input names no file")
    return confirm_input(certificate, read_sources(paths))


@public()
def check(
    certificate: Any,
    *,
    input: Files | None = None,
    symbolic: bool = False,
    latex: bool = False,
    orthonormal: bool = False,
    work_limit: bool = True,
) -> Checked:
    """Verify a certificate, and say what it proves.

    Returns:
        ``Checked``. ``CertificateError`` is raised unless every claim is proven and, with
        ``input``, the problem is the one in those files.

    Example:
        >>> import exactcone
        >>> exactcone.check(exactcone.ranks([[1, 0], [0, 1], [1, 1]])).statements[1]
        'The cone of its rows is pointed and has 2 extreme rays.'
    """
    warnings = _about_limit(certificate, work_limit)
    certificate, statements = _verified(certificate, work_limit)
    if input is not None:
        statement, _, about_input = _confirmed(certificate, input)
        statements.append(statement)
        warnings += about_input
    proof = None
    if symbolic or latex or orthonormal:
        from exactcone.symbolic import prove

        proof = prove(certificate, latex=latex, orthonormal=orthonormal)
    kind = certificate["kind"]
    return Checked(True, kind, tuple(statements), proof, certificate=certificate, warnings=warnings)


@public("check")
def load(certificate: Any, *, input: Files | None = None, work_limit: bool = True) -> Any:
    """Verify a saved certificate, and return its result without solving anything again.

    The warnings are those about the input. They, and the file's name, are as the certificate
    records them, and are confirmed only with ``input``. The ``verdict`` of an audit is that on
    improvement and optimality, even if it was made with ``objective="formula"``.

    Returns:
        The ``Result`` that the certificate stands for, such as an ``Audit``. ``CertificateError``
        is raised if ``check`` would raise it.

    Example:
        >>> import exactcone
        >>> exactcone.audit([[1, 5], [4, 3], [2, 2]], [1, 1]).save("audit.json")
        >>> exactcone.load("audit.json").improvement.verdict
        'fails'
    """
    from exactcone.results.kinds import result_of
    from exactcone.results.old_warnings import with_options
    from exactcone.results.reading import warnings_of

    about_limit = _about_limit(certificate, work_limit)
    checked, _ = _verified(certificate, work_limit)
    if input is None:
        about_input = warnings_of(checked["about"])
    else:
        _, _, about_input = _confirmed(checked, input)
    result = result_of(checked, warnings=about_limit + about_input)
    if checked["version"] >= _RECORDS_OPTIONS_SINCE:
        return result
    messages = with_options(checked["about"])
    return result._reworded(lambda text: messages.get(text, text))


@public()
def report(
    certificate: Any,
    format: str = "html",
    *,
    saved_as: str | None = None,
    input: Files | None = None,
    work_limit: bool = True,
) -> str:
    """Verify a certificate, and write a report on it that stands alone.

    Parameters:
        format: "html", "md" or "tex".
        saved_as: The certificate's file name, for the command that the report gives to re-check.
        input: The file or files that the certificate is about. Without them, what it records
            about its input is marked as unconfirmed.

    Returns:
        The report's text.

    Example:
        >>> import exactcone
        >>> "checked in exact arithmetic" in exactcone.report(exactcone.ranks([[1, 0]]), "md")
        True
    """
    from exactcone.reports.handover import FORMATS, render

    if format not in FORMATS:
        raise InputError(f"a report's format is one of {', '.join(FORMATS)}, not {format!r}")
    if saved_as is None and isinstance(certificate, str | PathLike) and certificate != "-":
        saved_as = os.path.basename(certificate)
    checked, statements = _verified(certificate, work_limit)
    if input is None:
        return render(checked, statements, format, saved_as, "recorded", certificate)
    statement, about, _ = _confirmed(checked, input)
    checked, statements = checked | {"about": about}, [*statements, statement]
    return render(checked, statements, format, saved_as, "reread", certificate)
