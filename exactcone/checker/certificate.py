"""The envelope of a certificate, and the entry point of the checker."""

import json
from collections.abc import Callable
from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.frame import check_decomposition
from exactcone.checker.membership import check_containment
from exactcone.checker.polyhedra import check_conversion, check_reduction
from exactcone.checker.ranks import check_ranks
from exactcone.checker.reading import Unreadable

FORMAT = "exactcone-certificate"
VERSION = 1
KINDS = ("ranks", "decomposition", "containment", "reduction", "conversion", "design", "audit")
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
    if type(version) is not int or version != VERSION:
        raise Unreadable(f"not in format version {VERSION}; a later exactcone may read it")
    _, _, kind, about, *parts = read.fields(
        certificate, "format", "version", "kind", "about", "problem", "claims", "evidence"
    )
    _check_about(about)
    return _checker(read.choice(kind, *KINDS))(*parts)


def _check_about(about: Any) -> None:
    """Where the certificate says it came from. Only the shape is checked: none of it is a claim."""
    producer, source, ignored, dropped = read.fields(
        about, "producer", "input", "ignored", "dropped"
    )
    read.texts([producer, *read.items(ignored)])
    read.count(dropped)
    if source is not None:
        name, digest, options = read.fields(source, "name", "sha256", "options")
        read.texts([name, digest])
        read.require(isinstance(options, dict), "expected an object of options")
        for value in options.values():
            read.texts(value if isinstance(value, list) else [value])


def _checker(kind: str) -> Callable[[Any, Any, Any], list[str]]:
    """Loaded on demand, since start-up is most of the time that a small problem takes."""
    if kind in ("design", "audit"):
        from exactcone.checker.audit import check_audit
        from exactcone.checker.design import check_designs

        return check_designs if kind == "design" else check_audit
    return {
        "ranks": check_ranks,
        "decomposition": check_decomposition,
        "containment": check_containment,
        "reduction": check_reduction,
        "conversion": check_conversion,
    }[kind]
