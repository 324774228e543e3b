"""TOML models: named metrics, and the constraints, points or ball that they lie in."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from exactcone.cones.representation import Representation
from exactcone.documents.messages import refusal
from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_NESTING, MAX_TOTAL_BITS
from exactcone.exact.numbers import Column, Number, excerpt, parse, rational
from exactcone.formats.cdd.matrix import bits, check_shape
from exactcone.formats.models.constraints import parse_constraints
from exactcone.formats.models.tokens import Vocabulary
from exactcone.formats.names import suggestion, tidy
from exactcone.formats.source import Source, decoded
from exactcone.scores.domains.metrics import Metrics, Points, UnitBall

_REGIONS = ("constraints", "points", "ball")
_KEYS = ("metrics", "lower_is_better", *_REGIONS)
# tomllib needs time and memory quadratic in the number of parts of a dotted key.
_DEEP_KEY = re.compile(
    rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){{{MAX_NESTING}}}"""
)


@dataclass(frozen=True)
class _Decimal:
    """A TOML float as it was typed."""

    text: str


def read_model(source: Source, encoding: str | None = None) -> Metrics:
    r"""The metrics that a model describes. Whether its constraints can all hold is not decided.

    >>> model = read_model(Source("m.toml", b'metrics = ["a", "b"]\nconstraints = ["a = 2b"]'))
    >>> model.region.rows, model.domain
    (((0, 1, -2),), 'hull')
    """
    text, used, guessed = decoded(source, encoding)
    try:
        model = _load(text)
        names = tuple(map(tidy, _names(model, "metrics")))
        if not names:
            raise InputError('needs the names of its metrics, such as metrics = ["cost", "safety"]')
        if guessed and not "".join(names).isascii():
            raise refusal(
                "is not UTF-8, so its names are uncertain: save it as UTF-8, "
                "or name its encoding with {--encoding} (it may be {})",
                used,
            )
        check_shape(0, len(names) + 1)
        vocabulary = Vocabulary(names)
        try:
            lower = frozenset(
                names[vocabulary.position(n)] for n in _names(model, "lower_is_better")
            )
        except InputError as error:
            raise InputError(f"lower_is_better: {error}") from None
        if "points" in model:
            return Metrics(names, lower, _points(model["points"], vocabulary), domain="convex")
        if "ball" in model:
            return _ball(model["ball"], names, lower)
        texts = model.get("constraints", [])
        if not isinstance(texts, list | str):
            raise InputError("'constraints' must be a list, such as constraints = [\"x <= 1\"]")
    except InputError as error:
        raise refusal("{}: {}", source.name, error) from None
    metrics = model_of(names, [texts] if isinstance(texts, str) else texts, source.name)
    return replace(metrics, lower_is_better=lower)


def model_of(names: tuple[str, ...], constraints: Sequence[str], where: str) -> Metrics:
    """Metrics under constraints. With equations alone, nothing is known of the set but its hull."""
    region, labels = parse_constraints(names, constraints, where)
    equations_only = len(region.linearity) == len(region.rows)
    return Metrics(names, frozenset(), region, labels, "hull" if equations_only else "convex")


def _load(text: str) -> dict[str, Any]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    too_deep = InputError("is nested too deeply to be a model")
    if _DEEP_KEY.search(text):
        raise too_deep
    try:
        model = tomllib.loads(text, parse_float=_Decimal)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"is not valid TOML: {error}{_syntax_hint(text, str(error))}") from None
    except RecursionError:
        raise too_deep from None
    except ValueError:
        raise InputError("has an integer too long for TOML; put it in quotes") from None
    for key in model:
        if key not in _KEYS:
            raise InputError(f"unknown key {excerpt(key)}; {suggestion(key, _KEYS)}")
    if len(given := [key for key in _REGIONS if key in model]) > 1:
        raise InputError(f"has both {given[0]!r} and {given[1]!r}; a model takes one of them")
    return model


def _syntax_hint(text: str, message: str) -> str:
    """The line that tomllib stopped at, and the usual cause where it shows."""
    if not (place := re.search(r"at line (\d+), column (\d+)\)$", message)):
        return ""
    line = text.split("\n")[int(place[1]) - 1]
    character = line[int(place[2]) - 1 :][:1]
    hint = f": {excerpt(line.strip())}"
    if character in ("/", "%"):
        return hint + '; put a fraction or a percentage in quotes, as in "1/3"'
    if character in ("“", "”", "‘", "’", "„"):
        return hint + '; use straight quotes (")'
    if not character.isascii() and not character.isalnum():
        return hint + f"; retype the character U+{ord(character):04X}"
    return hint


def _names(model: dict[str, Any], key: str) -> list[str]:
    value = model.get(key, [])
    if key == "lower_is_better" and isinstance(value, str):
        return [value]
    if not isinstance(value, list) or not all(isinstance(name, str) for name in value):
        raise InputError(f'expected a list of names in quotes, such as {key} = ["cost", "safety"]')
    return value


def _points(points: Any, vocabulary: Vocabulary) -> Points:
    names = list(vocabulary.index)
    if not isinstance(points, list) or not points:
        raise InputError("'points' must list at least one point, such as points = [[0, 1], [1, 0]]")
    check_shape(len(points), len(names) + 1)
    columns: list[list[Number]] = [[] for _ in names]
    total = 0
    for i, point in enumerate(points, 1):
        if not isinstance(point, list) or len(point) != len(names):
            raise InputError(
                f"point {i} must be a list of {len(names)} numbers, one for each metric"
            )
        for name, column, value in zip(names, columns, point, strict=True):
            try:
                column.append(_number(value))
            except InputError as error:
                raise InputError(f"point {i}, metric {excerpt(name)}: {error}") from None
            total += bits(column[-1])
            if total > MAX_TOTAL_BITS:
                raise InputError(f"point {i}: the numbers are too long to hold together")
    return Points(tuple(map(Column.of, columns)))


def _number(value: Any) -> Number:
    if isinstance(value, _Decimal):
        return parse(value.text.replace("_", ""))
    if isinstance(value, str):
        text = value.strip().replace("−", "-")
        return parse(text[:-1]) / 100 if text.endswith("%") else parse(text)
    if isinstance(value, int) and not isinstance(value, bool):
        return rational(value)
    raise InputError("expected a number")


def _ball(norm: Any, names: tuple[str, ...], lower: frozenset[str]) -> Metrics:
    norm = norm.strip().lower() if isinstance(norm, str) else None
    if norm == "l2":
        return Metrics(names, lower, UnitBall(), domain="ball")
    if norm not in ("l1", "linf"):
        raise InputError('\'ball\' must be "l1", "l2" or "linf"')
    d = len(names)
    check_shape(2 * d, d + 1)
    # (1, ±e_j) is a vertex of the one ball, and as an inequality a facet of the other.
    rows = tuple((1, *[0] * j, sign, *[0] * (d - j - 1)) for j in range(d) for sign in (1, -1))
    if norm == "l1":
        return Metrics(names, lower, Representation("V", d, rows), domain="convex")
    labels = tuple(f"{name} {bound}" for name in names for bound in (">= -1", "<= 1"))
    return Metrics(names, lower, Representation("H", d, rows), labels, "convex")
