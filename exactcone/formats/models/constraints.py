"""Linear equations and inequalities as a person types them, parsed into H rows."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_NESTING, MAX_TOTAL_BITS
from exactcone.exact.numbers import Number, Vector, excerpt, parse, rational
from exactcone.formats.cdd.matrix import bits, check_shape, plain
from exactcone.formats.models.tokens import TokenStream, Vocabulary
from exactcone.formats.names import tidy

# Column of an H row → coefficient: 0 is the constant, and j + 1 is metric j.
Affine = dict[int, Number]

_COMPARISON = re.compile("[<=>≤⩽≦≥⩾≧]")


def parse_constraints(
    names: Sequence[str], texts: Sequence[str], where: str
) -> tuple[Representation, tuple[str, ...]]:
    """The set where all constraints hold, with one row and one label for each comparison.

    ``where`` starts every error message.

    >>> region, labels = parse_constraints(["x", "y"], ["0 <= x <= 2y + 1"], "model")
    >>> region.rows, labels
    (((0, 1, 0), (1, -1, 2)), ('0 <= x', 'x <= 2y + 1'))
    """
    columns = len(names) + 1
    comparisons: list[tuple[Affine, bool, str]] = []
    place, total = where, 0
    try:
        check_shape(len(texts), columns)
        vocabulary = Vocabulary(names)
        for number, text in enumerate(texts, 1):
            place = f"{where}: constraint {number}"
            if not isinstance(text, str):
                raise InputError('must be text in quotes, such as "x + y <= 1"')
            place += f", {excerpt(text)}"
            for comparison in _Parser(text, vocabulary).comparisons():
                comparisons.append(comparison)
                check_shape(len(comparisons), columns)
                total += sum(map(bits, comparison[0].values()))
                if total > MAX_TOTAL_BITS:
                    raise InputError("the numbers are too long to hold together")
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    rows = tuple(_row(form, columns) for form, _, _ in comparisons)
    equations = frozenset(i for i, (_, equation, _) in enumerate(comparisons) if equation)
    labels = tuple(label for _, _, label in comparisons)
    return Representation("H", len(names), rows, equations), labels


def _row(form: Affine, columns: int) -> Vector:
    row: list[Number] = [0] * columns
    for column, coefficient in form.items():
        row[column] = plain(coefficient)
    return tuple(row)


def _add(total: Affine, form: Affine, factor: Number) -> Affine:
    """``total``, after ``factor`` times ``form`` has been added to it."""
    for column, coefficient in form.items():
        # rational() refuses a number that a long product has grown past the limits.
        total[column] = rational(total.get(column, 0) + factor * coefficient)
    return total


def _is_constant(form: Affine) -> bool:
    return form.keys() == {0}


class _Parser(TokenStream):
    """Recursive descent over one constraint, with Python's precedence and ``2x`` for ``2*x``."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        # Joined, "x >= 0" and "y >= 0" would read as x >= 0y >= 0.
        if sum(bool(_COMPARISON.search(line)) for line in text.splitlines()) > 1:
            raise InputError("has comparisons on several lines; write one constraint a string")
        text = tidy(text)
        super().__init__(text, vocabulary.tokens(text))
        self.vocabulary = vocabulary

    def comparisons(self) -> Iterator[tuple[Affine, bool, str]]:
        """For each comparison: a form that is ≥ 0, whether it is = 0, and the comparison's text."""
        first, left = 0, self._sum(0)
        while sign := self.take("<=", ">=", "="):
            second, right = self.at, self._sum(0)
            larger, smaller = (right, left) if sign == "<=" else (left, right)
            label = self.since(first)
            yield _add(dict(larger), smaller, -1), sign == "=", label
            first, left = second, right
        if self.peek():
            raise self.expected("an operator")
        if not first:
            raise InputError("compares nothing; a constraint needs <=, >= or =")

    def _sum(self, depth: int) -> Affine:
        total = self._product(depth)
        while sign := self.take("+", "-"):
            _add(total, self._product(depth), 1 if sign == "+" else -1)
        return total

    def _product(self, depth: int) -> Affine:
        first, left = self.at, self._factor(depth)
        while sign := self.take("*", "/") or self._implied_times():
            right = self._factor(depth)
            if sign == "*" and _is_constant(left):
                left = _add({}, right, left[0])
            elif not _is_constant(right):
                verb = "multiplies metrics" if sign == "*" else "divides by a metric"
                raise InputError(f"{excerpt(self.since(first))} is not linear: it {verb}")
            elif sign == "/" and not right[0]:
                raise InputError(f"{excerpt(self.since(first))} divides by zero")
            else:
                left = _add({}, left, right[0] if sign == "*" else 1 / Fraction(right[0]))
        return left

    def _implied_times(self) -> str | None:
        """``*`` before a name or a parenthesis. A number needs a sign: ``1 000`` is no product."""
        token = self.peek()
        follows = token and (token.kind == "name" or (token.kind, token.text) == ("sign", "("))
        return "*" if follows else None

    def _factor(self, depth: int) -> Affine:
        factor = 1
        while sign := self.take("+", "-"):
            factor *= 1 if sign == "+" else -1
        if self.take("("):
            if depth >= MAX_NESTING:
                raise InputError(f"has parentheses more than {MAX_NESTING} deep")
            inner = self._sum(depth + 1)
            if not self.take(")"):
                raise self.expected("')'")
            return _add({}, inner, factor)
        token = self.peek()
        if not token or token.kind == "sign":
            raise self.expected("a number or a metric")
        self.at += 1
        if token.kind == "name":
            return {self.vocabulary.index[token.text] + 1: factor}
        return {0: plain(factor * parse(token.text) / (100 if self.take("%") else 1))}
