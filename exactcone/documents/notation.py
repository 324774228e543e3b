"""Numbers, names and formulas as people read them. A rounded number is marked with ≈."""

from collections.abc import Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact

from exactcone.exact.numbers import Number

_SHORT = 10**20


def _decimal(x: Number, digits: int) -> tuple[Decimal, bool]:
    """The number to so many significant digits, and whether that is exact."""
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN, traps=[])
    # Converting a very long integer is slow, and its last digits cannot show.
    cuts = [max(abs(n).bit_length() - 4000, 0) for n in (x.numerator, x.denominator)]
    top, bottom = Decimal(x.numerator >> cuts[0]), Decimal(x.denominator >> cuts[1])
    if any(cuts):
        wide = Context(prec=digits + 10, Emax=MAX_EMAX, Emin=MIN_EMIN)
        top = wide.multiply(top, wide.power(2, cuts[0] - cuts[1]))
    value = context.divide(top, bottom).normalize(context)
    return value, not (any(cuts) or context.flags[Inexact])


def _written(value: Decimal) -> str:
    return f"{value:f}" if -7 < value.adjusted() < 20 else f"{value:e}".replace("e+", "e")


def amount(x: Number) -> str:
    """A metric's value: the decimal that it is, or else a short fraction, or else rounded.

    >>> from fractions import Fraction
    >>> amount(Fraction(25, 2)), amount(Fraction(1, 3)), amount(Fraction(10**30, 7))
    ('12.5', '1/3', '≈1.42857e29')
    """
    value, exact = _decimal(x, 20)
    if exact:
        return _written(value)
    if abs(x.numerator) < 10**6 and x.denominator < 1000:
        return str(x)
    return "≈" + _written(_decimal(x, 6)[0])


def figure(x: Number) -> str:
    """An amount for a first screen: all its whole digits, but no long tail of decimals.

    >>> from fractions import Fraction
    >>> [figure(Fraction(x)) for x in ("6.27220170031981", "102772.38666", "14.997")]
    ['≈6.272', '≈102772', '14.997']
    """
    text = amount(x)
    if len(text) <= (4 if "/" in text else 8) or x.denominator == 1:
        return text
    value, exact = _decimal(x, max(4, min(20, _decimal(x, 1)[0].adjusted() + 1)))
    return text if exact else "≈" + _written(value)


def rough(x: Number) -> str:
    """A number that is short enough for a label.

    >>> from fractions import Fraction
    >>> rough(Fraction(23541, 440)), rough(Fraction(1, 3)), rough(10**400)
    ('≈53.5', '1/3', '1e400')
    """
    text = amount(x)
    if len(text) <= 6:
        return text
    value, exact = _decimal(x, 3)
    return ("" if exact else "≈") + (
        _written(value) if abs(value.adjusted()) < 5 else f"{value:e}".replace("e+", "e")
    )


def percent(share: Number) -> str:
    """A share of a whole. It reads as none or as all only if it is."""
    if share > 1000:
        return f"{rough(100 * share)}%"
    if 0.999 < share < 1:
        return ">99.9%"
    return f"{float(share):.1%}" if share > 0.001 or not share else "<0.1%"


def coefficient(x: Number) -> str:
    """A weight: a simple fraction where it is one, and exact wherever that is short."""
    if x.denominator <= 16 and x.denominator != 10 and -_SHORT < x.numerator < _SHORT:
        return str(x)
    text = amount(x)
    return str(x) if text[0] == "≈" and max(abs(x.numerator), x.denominator) < 10**9 else text


def vector(values: Sequence[Number]) -> str:
    return f"({', '.join(map(coefficient, values))})"


def name(text: str) -> str:
    """A metric's name, in quotes unless it is a single word."""
    if text.isidentifier():
        return text
    # A name must not close its own quotes, or the rest of it would read as part of a formula.
    return repr(text) if '"' in text else f'"{text}"'


def names(texts: Iterable[str]) -> str:
    return ", ".join(map(name, texts))


def some(written: Sequence[str], most: int) -> str:
    """A list in a sentence, cut to its first few members.

    >>> some(["a", "b"], 3), some(["a", "b", "c", "d", "e"], 3)
    ('a and b', 'a, b, c and 2 more')
    """
    if len(written) > most + 1:
        written = [*written[:most], f"{len(written) - most:,} more"]
    return " and ".join(filter(None, [", ".join(written[:-1]), *written[-1:]]))


def formula(terms: Iterable[tuple[Number, str]], constant: Number = 0) -> str:
    """A sum of multiples of things that are already written out.

    >>> from fractions import Fraction
    >>> formula([(Fraction(1, 4), "a"), (0, "b"), (-1, "c")], 5)
    '1/4 a - c + 5'
    """
    parts = []
    for weight, thing in [*terms, (constant, "")]:
        if weight:
            size = "" if thing and weight in (1, -1) else coefficient(max(weight, -weight))
            parts += ["-" if weight < 0 else "+", f"{size} {thing}".strip()]
    if not parts:
        return "0"
    return parts[0].strip("+") + " ".join(parts[1:])


def between(low: int, high: int) -> str:
    return f"{low:,}" if low == high else f"between {low:,} and {high:,}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
