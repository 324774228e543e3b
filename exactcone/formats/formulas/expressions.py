"""The right side of a formula, parsed into a tree."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from exactcone.checker.formulas.limits import MAX_DEPTH
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number, excerpt, parse, rational
from exactcone.formats.formulas.tokens import FormulaVocabulary
from exactcone.formats.models.tokens import TokenStream
from exactcone.formats.names import listing
from exactcone.formulas.expression import Call, Constant, Expression, Name, WeightedSum, children
from exactcone.formulas.functions import COMPARISONS, CONNECTIVES, FUNCTIONS

# Each column that a glob stands for counts, so that a short line cannot be a huge formula.
MAX_TERMS = 20_000
_TOO_DEEP = f"is nested more than {MAX_DEPTH} levels deep"
_DECIMAL_COMMA = "write decimals with a point and thousands with no mark"
# No argument ends in an operation that does nothing, or that wipes out what stands before it.
_POINTLESS = {(sign, "0") for sign in "+-*^"} | {(sign, "1") for sign in "*/^"}


class RightSide(NamedTuple):
    """An expression, the ``rest`` of its line (a condition or a comment), and alerts about it."""

    expression: Expression
    rest: str
    alerts: list[str]


def parse_expression(text: str, vocabulary: FormulaVocabulary, own: str) -> RightSide:
    """Parse the expression that a tidied text begins with.

    ``own`` is the formula's left side, for which no glob stands.
    """
    parser = _Parser(text, vocabulary, own)
    return RightSide(parser.whole(), parser.rest, parser.alerts)


class _Parser(TokenStream):
    """Recursive descent with Python's precedence, and ``2 x`` for ``2 * x``."""

    def __init__(self, text: str, vocabulary: FormulaVocabulary, own: str) -> None:
        tokens = vocabulary.tokens(text)
        self.rest = tokens.pop().text if tokens and tokens[-1].kind == "end" else ""
        super().__init__(text, tokens)
        self._vocabulary, self._own = vocabulary, own
        self._terms = 0
        self.alerts: list[str] = []

    def whole(self) -> Expression:
        expression = self._sum(0)
        if self.peek():
            raise self.expected("an operator")
        level = [expression]
        for _ in range(MAX_DEPTH):
            level = [child for each in level for child in children(each)]
        if level:
            raise InputError(_TOO_DEEP)
        return expression

    def expected(self, what: str) -> InputError:
        error = super().expected(what)
        return InputError(f"{error}; {_DECIMAL_COMMA}") if self._joined_numbers() else error

    def _condition(self, depth: int, words: Sequence[str] = CONNECTIVES) -> Expression:
        """Comparisons that are joined by these ``words``, of which the first binds least."""
        if depth > MAX_DEPTH:
            raise InputError(_TOO_DEEP)
        if words:
            left = self._condition(depth, words[1:])
            while self.take(words[0]):
                left = Call(words[0], (left, self._condition(depth, words[1:])))
            return left
        if self._opens_condition() and self.take("("):
            inner = self._condition(depth + 1)
            self._close()
            return inner
        left = self._sum(depth)
        if not (sign := self.take(*COMPARISONS)):
            raise self.expected("a comparison, such as x >= 3,")
        comparison = Call(sign, (left, self._sum(depth)))
        if self.take(*COMPARISONS):
            raise InputError("join two comparisons with 'and', as in 1 < x and x < 5")
        return comparison

    def _opens_condition(self) -> bool:
        """Whether a bracket opens here, and nothing is done with it but to join it to others."""
        if not self.take("("):
            return False
        self.at -= 1
        level = 0
        for token, after in pairwise(self.tokens[self.at :]):
            level += token.kind == "function" or (token.kind, token.text) == ("sign", "(")
            level -= (token.kind, token.text) == ("sign", ")")
            if not level:
                return after.text in (*CONNECTIVES, ",", ")")
        return False

    def _sum(self, depth: int) -> Expression:
        if depth > MAX_DEPTH:
            raise InputError(_TOO_DEEP)
        first = self._product(depth)
        terms = [_weighted(first)]
        while sign := self.take("+", "-"):
            weight, term = _weighted(self._product(depth))
            terms.append((weight if sign == "+" else -weight, term))
        if len(terms) == 1:
            return first
        weights, parts = zip(*terms, strict=True)
        return WeightedSum(parts, weights)

    def _product(self, depth: int) -> Expression:
        first = self.at
        left = self._signed(depth)
        while sign := self.take("*", "/") or self._implied_times(left):
            right = self._signed(depth)
            if sign == "/" and right == Constant(0):
                raise InputError(f"{excerpt(self.since(first))} divides by zero")
            if sign == "*" and isinstance(left, Constant):
                left = _times(left.value, right)
            elif sign == "*" and isinstance(right, Constant):
                left = _times(right.value, left)
            elif isinstance(left, Constant) and isinstance(right, Constant):
                left = _times(1 / Fraction(right.value), left)
            else:
                left = Call(sign, (left, right))
        return left

    def _implied_times(self, left: Expression) -> str | None:
        """``*`` where ``2 x`` leaves it out. Only a number may, or a lost comma would multiply."""
        token = self.peek()
        follows = token and token.kind != "number" and (token.kind != "sign" or token.text == "(")
        return "*" if follows and isinstance(left, Constant) else None

    def _signs(self) -> int:
        factor = 1
        while sign := self.take("+", "-"):
            factor *= 1 if sign == "+" else -1
        return factor

    def _signed(self, depth: int) -> Expression:
        factor, base = self._signs(), self._atom(depth)
        if self.take("^"):
            exponent = _times(self._signs(), self._atom(depth))
            base = _checked_call("^", [base, exponent], [])
        return _times(factor, base)

    def _atom(self, depth: int) -> Expression:
        if self.take("("):
            inner = self._sum(depth + 1)
            self._close()
            return inner
        token = self.peek()
        if not token or token.kind == "sign":
            raise self.expected("a number, a name or a function")
        self.at += 1
        self._count(1)
        if token.kind == "function":
            return self._call(token.text, depth + 1)
        if token.kind == "number":
            return Constant(parse(token.text) / (100 if self.take("%") else 1))
        if token.kind == "name":
            return Name(token.text)
        first, *others = found = self._matching(token.text)
        if others:
            raise InputError(
                f"{excerpt(token.text)} must match one column here, but matches {listing(found)}"
            )
        return Name(first)

    def _call(self, function: str, depth: int) -> Call:
        definition = FUNCTIONS[function]
        is_list = (definition.least, definition.most) == (1, None)
        arguments: list[Expression] = []
        weights: list[Number] = []
        doubtful: list[str] = []
        while not arguments or self.take(","):
            if function == "if" and not arguments:
                found = [self._condition(depth)]
            else:
                found = self._listed(depth) if is_list else [self._sum(depth)]
            weight = self._weight(function, depth) if self.take(":") else 1
            if joined := self._joined_numbers():
                if definition.takes_weights or self._looks_like_one_number():
                    raise InputError(f"{_DECIMAL_COMMA}, or put a space after the comma")
                doubtful.append(joined)
            arguments += found
            weights += [weight] * len(found)
        self._close()
        # With a decimal comma, there would be one argument fewer. One alone makes no list.
        if doubtful and definition.most is None and len(arguments) > 2:
            self.alerts.append(
                f"the comma in {excerpt(doubtful[0])} is taken to separate two arguments of "
                f"{function}; {_DECIMAL_COMMA}, or put a space after the comma"
            )
        among = None
        if definition.takes_among and len(arguments) == 2 and not doubtful:
            last = arguments.pop()
            if not isinstance(last, Name) or last.name not in self._vocabulary.columns:
                raise InputError(
                    f"in {function}(x, among), among must be a column: the rows that have a value "
                    "in it are the ones that count"
                )
            among = last.name
        try:
            return replace(_checked_call(function, arguments, weights), among=among)
        except InputError as error:
            raise InputError(f"{error}; {_DECIMAL_COMMA}") if doubtful else error from None

    def _listed(self, depth: int) -> list[Expression]:
        """One argument of a list, or all that a glob stands for."""
        glob, after = self.peek(), self.peek(1)
        if not (glob and glob.kind == "glob" and after and after.text in (",", ":", ")")):
            return [self._sum(depth)]
        self.at += 1
        found = self._matching(glob.text)
        self._count(len(found))
        return list(map(Name, found))

    def _weight(self, function: str, depth: int) -> Number:
        if not FUNCTIONS[function].takes_weights:
            raise InputError(f"{function} takes no weights")
        first, weight = self.at, self._product(depth)
        if not isinstance(weight, Constant):
            raise InputError(f"a weight must be a number, not {excerpt(self.since(first))}")
        return weight.value

    def _matching(self, glob: str) -> list[str]:
        if found := [name for name in self._vocabulary.matching(glob) if name != self._own]:
            return found
        raise InputError(f"{excerpt(glob)} matches only the formula's own column")

    def _joined_numbers(self) -> str:
        """Text such as 0,5 if the next token is a comma that has a number directly on each side."""
        before, comma, after = (self.peek(offset) for offset in (-1, 0, 1))
        if not (before and comma and after and before.kind == after.kind == "number"):
            return ""
        text = self.text[before.start : after.stop]
        return text if text == f"{before.text},{after.text}" else ""

    def _looks_like_one_number(self) -> bool:
        """Whether nobody would mean the comma between these two numbers to separate arguments."""
        operator, before, _, after = self.tokens[self.at - 2 : self.at + 2]
        has_leading_zero = after.text[0] == "0" and after.text[1:2].isdigit()
        is_pointless = operator.kind == "sign" and (operator.text, before.text) in _POINTLESS
        others_have_spaces = any(
            token.text == "," and token.kind == "sign" and following.start > token.stop
            for token, following in pairwise(self.tokens)
        )
        return has_leading_zero or is_pointless or others_have_spaces

    def _close(self) -> None:
        if not self.take(")"):
            raise self.expected("an operator, a comma or ')'" if self.peek() else "')'")

    def _count(self, terms: int) -> None:
        self._terms += terms
        if self._terms > MAX_TERMS:
            raise InputError(f"has more than {MAX_TERMS:,} names, numbers and functions")


def _weighted(expression: Expression) -> tuple[Number, Expression]:
    """Split a multiple such as ``2 * x`` into its factor and the rest."""
    if isinstance(expression, WeightedSum) and len(expression.terms) == 1:
        return expression.weights[0], expression.terms[0]
    return 1, expression


def _times(factor: Number, expression: Expression) -> Expression:
    # rational() refuses a number that a long product has grown past the limits.
    if isinstance(expression, Constant):
        return Constant(rational(factor * expression.value))
    weight, term = _weighted(expression)
    return term if factor * weight == 1 else WeightedSum((term,), (rational(factor * weight),))


def _checked_call(function: str, arguments: list[Expression], weights: list[Number]) -> Call:
    """The call, once its arguments and weights are seen to suit the function."""
    definition = FUNCTIONS[function]
    parameter = definition.parameter
    if parameter and parameter.default is not None and len(arguments) == 1:
        arguments = [*arguments, Constant(parameter.default)]
    if not definition.least <= len(arguments) <= (definition.most or len(arguments)):
        raise InputError(f"{function} is written {definition.usage}, but has {len(arguments)} here")
    if parameter:
        noun, low, high, is_whole, _ = parameter
        if not isinstance(number := arguments[1], Constant) or not low <= number.value <= high:
            raise InputError(f"{noun} must be a number from {low} to {high}")
        if is_whole and number.value.denominator > 1:
            raise InputError(f"{noun} of {function} must be a whole number")
    if definition.is_mean and (min(weights) < 0 or not any(weights)):
        raise InputError(f"the weights of {function} cannot be negative, or all zero")
    return Call(function, tuple(arguments), tuple(weights) if definition.takes_weights else ())
