"""Numbers and names as the checker's statements write them."""

from collections.abc import Container
from decimal import Decimal
from fractions import Fraction


def show(number: Fraction | int) -> str:
    top = str(Decimal(number.numerator))
    return top if number.denominator == 1 else f"{top}/{Decimal(number.denominator)}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def key_name(name: str, columns: Container[str]) -> str:
    """The name of what groups or dates the rows, which must not pass for a column of numbers."""
    return f"{name!r} (a list of its own, not that column)" if name in columns else repr(name)
