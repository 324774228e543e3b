"""The envelope of a certificate, and the entry point of the checker."""

import json
from typing import Any

from exactcone.checker.about import check_about
from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import Unreadable
from exactcone.checker.kinds import KINDS, checker_of

FORMAT = "exactcone-certificate"
MAX_BYTES = 512 * 2**20


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    value = dict(pairs)
    if len(value) < len(pairs):
        raise Unreadable("a JSON object has the same key twice")
    return value


def parse(data: bytes) -> Any:
    """The JSON value in these bytes."""
    read.limit(len(data), MAX_BYTES, "bytes")
    try:
        return json.loads(data, object_pairs_hook=_object)
    except RecursionError:
        raise Unreadable("the JSON is nested too deeply") from None
    except json.JSONDecodeError as error:
        raise Unreadable(
            f"line {error.lineno}, column {error.colno}: not JSON: {error.msg}"
        ) from None
    except UnicodeError:
        raise Unreadable("not JSON: not Unicode text") from None
    except ValueError:
        raise Unreadable("a JSON number is too long") from None


def verify(certificate: Any) -> list[str]:
    """What the certificate proves, in words. Raises ``Rejected`` unless it proves all it claims."""
    if not read.has(certificate, "format") or certificate["format"] != FORMAT:
        raise Unreadable("not an exactcone certificate")
    version = certificate.get("version")
    if type(version) is not int or version not in KINDS:
        raise Unreadable(
            f"not in a format version from 1 to {max(KINDS)}; a later exactcone may read it"
        )
    _, _, kind, about, problem, claims, evidence = read.fields(
        certificate, "format", "version", "kind", "about", "problem", "claims", "evidence"
    )
    check_about(about, version)
    return checker_of(version, read.choice(kind, *KINDS[version]))(
        problem, claims, evidence, version
    )
