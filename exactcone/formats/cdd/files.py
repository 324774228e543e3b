"""The .ine and .ext files of cddlib and lrs, read and written."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.exact.limits import check_size
from exactcone.exact.numbers import Matrix, show, show_all
from exactcone.exact.vectors import unit
from exactcone.formats.cdd.matrix import HEADER, find_word, line_at, plain, read_matrix
from exactcone.formats.cdd.options import CddOptions, read_options
from exactcone.formats.source import Source, decode

_COMMENT = re.compile(r"[*#](?<!\S.)(?!\*+[ \t]+[0-9]+[ \t]+(?:integer|rational|real)\b).*", re.I)
_LRS_BANNER = re.compile(r"\*\w+:lrslib")
# lrs echoes its options as comments; after these, rows may be missing or mean something else.
_LRS_PARTIAL = re.compile(
    r"^\*(Maximum number of output lines|Tree truncated|countonly|Estimates|mindepth|restart"
    r"|truncate|maxcobases|m(?:ax|in)incidence|voronoi diagram|(?:lower|upper) bound"
    r"|Complete enumeration may not have been produced)",
    re.I | re.M,
)
# redund follows this remark with lines of row numbers.
_LRS_ROW_LIST = re.compile(r"^\*.*\bfound:?[ \t]*((?:\n[ \t0-9]*$)+)", re.M)
# cddlib acts on any word that starts like this, even inside a comment.
_CDDLIB_KEYWORD = re.compile(
    r"(?<!\S)(?:begin|[HV]-representation|linearity|equality|partial_enum)\S*"
)


class CddFile(NamedTuple):
    """The polyhedron of a file, and what its reader should be told about the rest of the file."""

    representation: Representation
    warnings: tuple[str, ...]


def looks_like_cdd(source: Source) -> bool:
    r"""Whether the content has the word ``begin`` before the header of a matrix.

    >>> looks_like_cdd(Source("-", b"begin\n1 2 integer\n0 1\nend"))
    True
    >>> looks_like_cdd(Source("-", b"begin end\n1 2"))
    False
    """
    # The keywords are ASCII, so without its zero bytes UTF-16 needs no decoding either.
    start = source.data[: 2**20].replace(b"\0", b"").decode("ascii", "ignore")
    text = _COMMENT.sub("", start.replace("\r", "\n"))
    begin = find_word("begin", text)
    declared = re.search(r"^[ \t]*[HV]-representation[ \t]*$", text, re.M)
    return bool(declared or (begin and HEADER.match(text, begin.end())))


def read_cdd(source: Source, encoding: str | None = None) -> CddFile:
    r"""The polyhedron that a file for, or from, cddlib or lrs describes.

    >>> read_cdd(Source("ray.ine", b"begin\n1 2 real\n-0.5 1\nend")).representation.rows
    ((Fraction(-1, 2), 1),)
    """
    text = decode(source, encoding).replace("\r\n", "\n").replace("\r", "\n")
    try:
        representation, warnings = _read(_last_attempt(text), source.name)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
    return CddFile(representation, tuple(f"{source.name}: {each}" for each in warnings))


def _last_attempt(text: str) -> str:
    """The text with blank lines for what lrs printed before it overflowed and started again."""
    if ":lrslib" not in text or not (end := re.search(r"^end\b", text, re.M)):
        return text
    start = max((each.start() for each in _LRS_BANNER.finditer(text, 0, end.start())), default=0)
    if not re.search(r"^begin\b", text[:start], re.M):
        return text
    return "\n" * text.count("\n", 0, start) + text[start:]


def _read(commented: str, name: str) -> tuple[Representation, list[str]]:
    text = _COMMENT.sub("", commented)
    begin = find_word("begin", text)
    if not begin:
        if "No feasible solution" in commented:
            raise InputError("holds no matrix: lrs found its polyhedron to be empty")
        raise InputError("has no 'begin' line, so it holds no cdd or lrs matrix")
    matrix = read_matrix(text, begin.end())
    if not matrix.counted and (partial := _LRS_PARTIAL.search(commented)):
        raise InputError(
            f"line {line_at(commented, partial.start())}: lrs reports {partial[1]!r}, "
            "so these rows may not describe the polyhedron"
        )
    lines = commented.split("\n")
    head = "\n".join(lines[: line_at(text, begin.start())])
    tail = "\n".join(lines[line_at(text, matrix.end) - 1 :])
    if _LRS_ROW_LIST.search(tail):
        bare = _COMMENT.sub("", _LRS_ROW_LIST.sub(lambda rows: "\n" * rows[1].count("\n"), tail))
        text = text[: text.rfind("\n", 0, matrix.end) + 1] + bare
    options = read_options(text, begin.start(), matrix.end)
    warnings = [*matrix.warnings, *options.warnings]
    kind = options.kind or _default_kind(head, name, warnings)
    warnings += _obeyed_comments(head, tail, kind)

    rows, dimension = matrix.rows, matrix.columns - 1
    if options.infeasible and kind == "V" and not matrix.counted:
        return Representation("V", dimension, ()), warnings
    linearity = _linearity(options, len(rows))
    if options.nonnegative:
        if kind == "V":
            raise InputError("the option 'nonnegative' applies only to an H-representation")
        check_size("the matrix", len(rows) + dimension, dimension)
        rows += tuple(unit(j, matrix.columns) for j in range(1, matrix.columns))
        warnings.append("'nonnegative' adds x ≥ 0 for each variable, as in lrs; cddlib ignores it")
    if kind == "V":
        rows, linearity = _generators(rows, linearity, warnings)
    return Representation(kind, dimension, rows, linearity), warnings


def _obeyed_comments(head: str, tail: str, kind: str) -> Iterator[str]:
    """Warnings of comments that change the polyhedron for one of the other programs."""
    acting, remarks = [], "\n".join(_COMMENT.findall(head))
    if re.search(r"(?<!\S)(linearity|equality|partial_enum)[ \t]+[0-9]", remarks):
        acting.append("cddlib")
    # For lrs, only a star starts a comment.
    if re.search(r"^[^*#\n]*#.*(?<!\S)linearity[ \t]+[0-9]", f"{head}\n{tail}", re.M):
        acting.append("lrs")
    if acting:
        yield f"a 'linearity' list in a comment was ignored; {' and '.join(acting)} would act on it"
    if re.findall(r"(?<!\S)([HV])-representation", head)[-1:] not in ([], [kind]):
        yield "a comment that names the other representation was ignored; cddlib would act on it"


def _default_kind(text: str, name: str, warnings: list[str]) -> Literal["H"]:
    if name.lower().endswith(".ext") or "V-representation" in text:
        raise InputError(
            "has no representation line, which means inequalities, but its name or a comment "
            "suggests generators: put 'V-representation' or 'H-representation' before 'begin'"
        )
    if not name.lower().endswith(".ine"):
        warnings.append("no representation line: the rows are inequalities, as in cddlib and lrs")
    return "H"


def _linearity(options: CddOptions, rows: int) -> frozenset[int]:
    for row in options.linearity:
        if not 1 <= row <= rows:
            raise InputError(f"'linearity' lists row {row}, but the rows are numbered 1 to {rows}")
    return frozenset(row - 1 for row in options.linearity)


def _generators(
    rows: Matrix, linearity: frozenset[int], warnings: list[str]
) -> tuple[Matrix, frozenset[int]]:
    """The same set, with each row led by 0 or 1 and no point among the lines."""
    scaled = list(rows)
    odd = [i for i, row in enumerate(rows) if row[0] not in (0, 1)]
    for i in odd:
        if rows[i][0] < 0:
            raise InputError(
                f"row {i + 1} starts with {show(rows[i][0]):.60}, but a row of a V-representation "
                "starts with 1 for a point or 0 for a ray"
            )
        scaled[i] = tuple(plain(Fraction(entry, rows[i][0])) for entry in rows[i])
    if odd:
        warnings.append(
            f"rows that start with neither 0 nor 1, such as row {odd[0] + 1}, are points "
            "and were divided by their first entry"
        )
    free = min((i for i in linearity if scaled[i][0]), default=None)
    if free is None:
        return tuple(scaled), linearity
    # The weight of such a point has any sign, so the others count only as directions from it.
    warnings.append(
        f"row {free + 1} is a point listed in 'linearity': as in cddlib and lrs, "
        "each other point becomes a ray from it, or a line if it is listed too"
    )
    for i, row in enumerate(scaled):
        if row[0] and i != free:
            scaled[i] = tuple(plain(a - b) for a, b in zip(row, scaled[free], strict=True))
    return tuple(scaled), linearity - {free}


def write_cdd(
    kind: Literal["H", "V"],
    dimension: int,
    rows: list[list[str]],
    linearity: Iterable[int] = (),
    comments: Iterable[str] = (),
) -> str:
    """A file that cddlib and lrs both read as the polyhedron with these rows, given as text.

    Neither takes a matrix without rows, so the whole space is written as the inequality 1 ≥ 0,
    and the empty set, which has no generators, as the inequality −1 ≥ 0.

    >>> print(write_cdd("H", 2, [["1", "-1", "-1"]], [0]), end="")
    H-representation
    linearity 1 1
    begin
    1 3 integer
    1 -1 -1
    end
    """
    notes = list(comments)
    if not rows:
        if kind == "V":
            notes.append("The set is empty: it has no generators, so it is written as -1 >= 0.")
        kind, rows = "H", [["1" if kind == "H" else "-1", *["0"] * dimension]]
    lines = [
        "* " + _CDDLIB_KEYWORD.sub(r"'\g<0>'", line)
        for note in notes
        for line in textwrap.wrap(_printable(note), 96, break_on_hyphens=False)
    ]
    lines.append(f"{kind}-representation")
    if listed := sorted(i + 1 for i in linearity):
        lines.append(f"linearity {len(listed)} " + " ".join(show_all(listed)))
    body = "\n".join(map(" ".join, rows))
    header = f"{len(rows)} {dimension + 1} {'rational' if '/' in body else 'integer'}"
    return "\n".join([*lines, "begin", header, body, "end\n"])


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
