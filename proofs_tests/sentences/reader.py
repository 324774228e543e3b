"""Finding assertions in a result's text or its Markdown report, by a few of their words.

A rule is a pattern and a judge. A sentence's judge gets the pattern's groups, and a table's judge
gets each row by column. The tests fail if some rule never applies, so a rewording cannot silence
one.
"""

import re
from fractions import Fraction

ROW = r"'?(row \d+)'?"
NUMBER = r"(≈?-?\d+(?:[./]\d+)?)"
METRICS = r"(x\d(?:(?:, | and )x\d)*)"


class Rules:
    def __init__(self):
        self.sentences, self.lines, self.tables = {}, {}, {}

    def sentence(self, pattern):
        return lambda judge: self.sentences.setdefault(judge, pattern)

    def line(self, pattern):
        return lambda judge: self.lines.setdefault(judge, pattern)

    def table(self, *columns):
        return lambda judge: self.tables.setdefault(judge, set(columns))

    def names(self):
        return {judge.__name__ for judge in (*self.sentences, *self.lines, *self.tables)}

    def assertions(self, text):
        """Each judge that applies, with its arguments and the words that it is about."""
        prose = " ".join(text.replace("**", "").split())
        for patterns, given in ((self.sentences, prose), (self.lines, text)):
            for judge, pattern in patterns.items():
                for found in re.finditer(pattern, given, re.MULTILINE):
                    yield judge, found.groups(), found[0]
        for row in table_rows(text):
            for judge, columns in self.tables.items():
                if columns <= row.keys():
                    yield judge, (row,), str(row)


def table_rows(text):
    """The rows of the tables, by column. A repeated heading gets a prime."""
    lines = text.splitlines()
    for t, line in enumerate(lines):
        if re.fullmatch(r"\|[-:| ]+\|", line):
            block = [each.split("|")[1:-1] for each in lines[t - 1 :]]
        elif re.fullmatch(r" *-+( +-+)+", line):
            spans = [found.span() for found in re.finditer("-+", line)]
            block = [_cells(each, spans) for each in lines[t - 1 :]]
        else:
            continue
        header = [each.strip() for each in block[0]]
        header = [each + "'" * header[:j].count(each) for j, each in enumerate(header)]
        for cells in block[2:]:
            if len(cells) != len(header):
                break
            yield dict(zip(header, map(str.strip, cells), strict=True))


def _cells(line, spans):
    """None of them, if the line is no part of the table."""
    cells = [line[start:end] for start, end in spans]
    return (
        cells if line.strip() and "".join(cells).replace(" ", "") == line.replace(" ", "") else []
    )


def row_of(label):
    return int(label.split()[1]) - 1


def metrics_of(text):
    return [int(digit) - 1 for digit in re.findall(r"x(\d)", text or "")]


def value(text):
    return Fraction(text.lstrip("≈").replace(",", ""))


def shows(text, number):
    """Whether the text is this number, or is marked as rounded and is close to it."""
    return abs(value(text) - number) <= (abs(number) / 10**4 if text[0] == "≈" else 0)


def shows_fall(text, square):
    if text == "unbounded":
        return square == float("inf")
    if text.startswith("sqrt"):
        return shows(text[5:-1], square)
    return abs(value(text) ** 2 - square) <= (square / 10**4 if text[0] == "≈" else 0)


def shows_share(text, share):
    """To a tenth of a percent, and as none or all only if it is."""
    if text[0] in "<>":
        return 0 < abs(share - (text[0] == ">")) <= Fraction(101, 100_000)
    shown = value(text.rstrip("%")) / 100
    return share == shown if shown in (0, 1) else abs(shown - share) <= Fraction(51, 100_000)


def terms(formula, letter):
    """The weights of x1, x2, … or of S1, S2, … in a written sum, by index."""
    found = re.findall(rf"(-?) ?(?:([\d./]+) )?Δ?{letter}(\d+)", formula)
    return {int(index) - 1: Fraction(sign + (size or "1")) for sign, size, index in found}
