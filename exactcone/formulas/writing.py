"""A formula as text in the language, which reads back as the same formula."""

import re
from collections.abc import Collection
from decimal import Decimal

from exactcone.exact.numbers import Number, show
from exactcone.formulas.expression import Call, Constant, Expression, Name, WeightedSum, in_language
from exactcone.formulas.formula import Formula
from exactcone.formulas.functions import COMPARISONS, CONNECTIVES

# How tightly the outermost operator binds.
_OR, _AND, _COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(7)
_QUOTES = ("''", '""', "``", "“”", "‘’")
_QUOTED = "|".join(f"{pair[0]}[^{pair[1]}]*{pair[1]}" for pair in _QUOTES)
# In written text: a name in quotes, a number, or a word with the bracket of a call if one follows.
_TOKEN = re.compile(rf"{_QUOTED}|[^ (),:*/^+-]+\(?")


def formula_text(formula: Formula, columns: Collection[str] = ()) -> str:
    """The formula as a line of text, for a table with these columns.

    >>> from fractions import Fraction
    >>> sum = WeightedSum((Name("air quality"), Name("water")), (Fraction(2, 5), -1), 3)
    >>> formula_text(Formula("total", Call("sqrt", (sum,))))
    "total = sqrt(0.4 * 'air quality' - water + 3)"
    """
    where = f" where {formula.where.text}" if formula.where else ""
    right = _unlike_columns(expression_text(formula.expression), columns)
    return f"{name_text(formula.name)} = {right}{where}"


def _unlike_columns(text: str, columns: Collection[str]) -> str:
    """Spell an expression so that no part of it reads as a column that it does not mean.

    >>> _unlike_columns("a - b + 2020", ["a - b", "2020"])
    "'a' - 'b' + 2020.0"
    """
    unquoted = re.sub(_QUOTED, "'", text)
    if not any(
        re.search(rf"(?<![\w.]){re.escape(column)}(?![\w.])", unquoted)
        for column in columns
        if column and not column.isidentifier() and column in unquoted
    ):
        return text

    def respelled(token: str) -> str:
        if token.isidentifier() and token not in CONNECTIVES:
            return f"'{token}'"
        while token[0].isdigit() and any(token in column for column in columns):
            token += "0" if "." in token else ".0"
        return token

    return _TOKEN.sub(lambda token: respelled(token[0]), text)


def expression_text(expression: Expression) -> str:
    return _written(expression, _OR)


def name_text(name: str) -> str:
    if name.isidentifier() and name not in ("where", *CONNECTIVES):
        return name
    quotes = next((pair for pair in _QUOTES if pair[1] not in name), _QUOTES[-1])
    return f"{quotes[0]}{name}{quotes[1]}"


def number_text(value: Number) -> str:
    """The number as a decimal if that is exact, and else as a fraction."""
    places = value.denominator.bit_length()
    scaled = value * 10**places
    if value.denominator == 1 or scaled.denominator != 1:
        return show(value)
    return f"{Decimal(f'{show(scaled)}e-{places}'):f}".rstrip("0")


def _written(expression: Expression, least: int) -> str:
    text, binding = _parts(expression)
    return text if binding >= least else f"({text})"


def _parts(expression: Expression) -> tuple[str, int]:
    match in_language(expression):
        case Constant(value):
            text = number_text(value)
            return text, _SUM if value < 0 else _PRODUCT if "/" in text else _ATOM
        case Name(name):
            return name_text(name), _ATOM
        case WeightedSum(terms, weights):
            signed = [_term(weight, term) for weight, term in zip(weights, terms, strict=True)]
            text = " ".join(signed)
            if text[0] == "-":
                return "-" + text[2:], _SUM
            return text[2:], _PRODUCT if len(terms) == 1 else _SUM
        case Call("*" | "/" as sign, (left, right)):
            return f"{_written(left, _PRODUCT)} {sign} {_written(right, _POWER)}", _PRODUCT
        case Call("^", (base, exponent)):
            return f"{_written(base, _ATOM)} ^ {_written(exponent, _ATOM)}", _POWER
        case Call(sign, (left, right)) if sign in COMPARISONS or sign in CONNECTIVES:
            binding = {"or": _OR, "and": _AND}.get(sign, _COMPARISON)
            return f"{_written(left, binding)} {sign} {_written(right, binding + 1)}", binding
        case Call(function, arguments, weights, among):
            texts = list(map(expression_text, arguments))
            if set(weights) - {1}:
                texts = [f"{x}: {number_text(w)}" for x, w in zip(texts, weights, strict=True)]
            texts += [] if among is None else [name_text(among)]
            return f"{function}({', '.join(texts)})", _ATOM


def _term(weight: Number, term: Expression) -> str:
    if isinstance(term, Constant):
        value = weight * term.value
        return f"{'-' if value < 0 else '+'} {number_text(max(value, -value))}"
    if weight in (1, -1):
        return f"{'-' if weight < 0 else '+'} {_written(term, _PRODUCT)}"
    size = number_text(max(weight, -weight))
    return f"{'-' if weight < 0 else '+'} {size} * {_written(term, _POWER)}"
