"""Numbers as the checker's statements write them."""

from decimal import Decimal
from fractions import Fraction


def show(number: Fraction | int) -> str:
    top = str(Decimal(number.numerator))
    return top if number.denominator == 1 else f"{top}/{Decimal(number.denominator)}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
