"""What a cdd or lrs file says before ``begin`` and after ``end``."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Literal, NamedTuple

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.formats.cdd.matrix import find_word, line_at

_LINEARITY = ("linearity", "equality", "partial_enum", "partial_enumeration")
_REFUSED = {
    option: effect
    for effect, options in {
        "asks for a projection": "project eliminate extract preprojection",
        "asks for a Voronoi diagram": "voronoi",
        "asks for only a part of the result": (
            "bound maxcobases maxdepth maxincidence maxoutput mindepth minincidence "
            "restart truncate"
        ),
        "makes inequalities strict": "strict_inequality",
    }.items()
    for option in options.split()
}
_HARMLESS = frozenset(
    """
    adjacency allbases cache countonly criss-cross debug digits dual-simplex dualperturb dynout_off
    estimates facet_listing find_interior geometric incidence input_adjacency input_incidence
    lexmax lexmin lineshelling logfile_on lponly maxcutoff maximize maxindex mincutoff minimize
    minindex mixcutoff postanalysis printcobasis printslack random redund redund_list seed
    startingcobasis stdout_off testlin threads tope_listing verbose verify_input vertex_listing
    volume zero_tolerance
    """.split()  # noqa: SIM905
)
_MEANINGFUL = (*_LINEARITY, "nonnegative", "hull", *_REFUSED)
_KIND = re.compile(r"(?<!\S)([HV])[-‐‑–—_ ]?representation\b:?", re.I)
_NUMERIC = re.compile(r"[-+−]?\.?[0-9]")
_MAX_WARNINGS = 20
_DIFFER = "lrs and cddlib read this file differently"


@dataclass
class CddOptions:
    """The settings of a file. ``linearity`` counts rows from 1, as the file does."""

    kind: Literal["H", "V"] | None = None
    linearity: list[int] = field(default_factory=list)
    nonnegative: bool = False
    infeasible: bool = False
    warnings: list[str] = field(default_factory=list)


class _Statement(NamedTuple):
    """A word that may be an option, with the numbers that follow it."""

    line: int
    word: str
    arguments: list[str]
    before: bool
    starts_line: bool
    in_name: bool


def read_options(text: str, begin: int, end: int) -> CddOptions:
    """The options around the matrix ``text[begin:end]``, in a text without comments."""
    options = CddOptions()
    head, tail = text[:begin], text[end:]
    if "The second representation:" in head and find_word("begin", tail):
        options.warnings.append("only the first matrix of this cddexec output was read")
        tail = ""
    if another := find_word("begin", tail):
        line = line_at(text, end + another.start())
        raise InputError(f"line {line}: a second matrix begins; keep one polyhedron in a file")
    tail, verdicts = re.subn(r"(?m)^\*?No feasible solution", "", tail)
    options.infeasible = bool(verdicts)

    for match in _KIND.finditer(head):
        _set_kind(options, "V" if match[1] in "Vv" else "H")
    late = (each for each in _KIND.finditer(text, end) if each[1].upper() != (options.kind or "H"))
    if tail and (stray := next(late, None)):
        options.warnings.append(
            f"line {line_at(text, stray.start())}: {stray[0]!r} comes after the matrix, and was "
            "ignored as in lrs and cddlib"
        )
    for part, first, before in ((head, 1, True), (tail, line_at(text, end), False)):
        for statement in _statements(_KIND.sub("", part), first, before):
            try:
                warning = _apply(options, statement)
            except InputError as error:
                raise InputError(f"line {statement.line}: {error}") from None
            if warning:
                options.warnings.append(f"line {statement.line}: {warning}")
    if (more := len(options.warnings) - _MAX_WARNINGS) > 0:
        options.warnings[_MAX_WARNINGS:] = [f"{more:,} more options were ignored"]
    return options


def _statements(part: str, first: int, before: bool) -> Iterator[_Statement]:
    """Before the matrix, a line with words that are no options names the polyhedron."""
    words = []
    for line, content in enumerate(part.split("\n"), first):
        found = [word.rstrip(":") for word in content.lower().split()]
        names = [word for word in found if not _NUMERIC.match(word)]
        known = all(word in _MEANINGFUL or word in _HARMLESS for word in names)
        prose = before and not known and len(names) > 1
        words += [
            _Statement(line, word, [], before, not place, prose) for place, word in enumerate(found)
        ]
    start = 0
    while start < len(words):
        stop = start + 1
        while stop < len(words) and _NUMERIC.match(words[stop].word):
            stop += 1
        yield words[start]._replace(arguments=[each.word for each in words[start + 1 : stop]])
        start = stop


def _add_linearity(options: CddOptions, statement: _Statement) -> str | None:
    word, earlier = statement.word, bool(options.linearity)
    options.linearity += _row_numbers(word, statement.arguments)
    if not statement.before and not statement.starts_line:
        return f"{word!r} follows other text on its line, and was obeyed as in lrs; {_DIFFER}"
    if word != "linearity":
        return f"{word!r} was obeyed, as in cddlib, but lrs ignores it; {_DIFFER}"
    if earlier:
        return f"this list was added to the earlier one, as in cddlib, but lrs keeps one; {_DIFFER}"
    return None


def _apply(options: CddOptions, statement: _Statement) -> str | None:
    """Act on one option, and return a warning if there is something to tell."""
    _, word, arguments, before, starts_line, in_name = statement
    if not before and not starts_line and word in ("hull", *_LINEARITY[1:]):
        return f"{word!r} follows other text on its line, and was ignored as in lrs and cddlib"
    if word in _LINEARITY and (arguments or not in_name):
        return _add_linearity(options, statement)
    if in_name:
        if word == "nonnegative" or (word == "hull" and options.kind != "V"):
            return (
                f"{word!r} was taken as part of a name, and so ignored as in cddlib, but lrs obeys "
                f"it; {_DIFFER}"
            )
    elif word == "nonnegative":
        if not before:
            return "'nonnegative' comes after the matrix, and was ignored as in lrs and cddlib"
        options.nonnegative = True
    elif word == "hull":
        _set_kind(options, "V")
        tool = "lrs" if before else "cddlib"
        return f"the option 'hull' was read as 'V-representation', as in {tool} alone"
    elif word in _REFUSED:
        raise InputError(f"the option {word!r} {_REFUSED[word]} and is not supported; remove it")
    elif word in _HARMLESS:
        return f"the option {word!r} does not change the polyhedron and was ignored"
    elif not before and _NUMERIC.match(word):
        raise InputError("numbers follow 'end' without an option; rows belong before 'end'")
    elif close := _misspelt(word, before and not arguments):
        raise InputError(f"{excerpt(word)} is not an option; did you mean {close!r}?")
    elif not before:
        return f"{excerpt(word)} is not a known option and was ignored"
    return None


def _misspelt(word: str, may_be_name: bool) -> str | None:
    """The word with a meaning that was probably intended."""
    if len(word) > 20 or (may_be_name and "." in word):
        return None
    meant = ["nonnegative", "v-representation", *(() if may_be_name else _LINEARITY)]
    close = get_close_matches(word, meant, 1, 0.85)
    return close[0].replace("v-", "V-") if close else None


def _row_numbers(word: str, arguments: list[str]) -> list[int]:
    # cddlib also takes commas between them.
    entries = " ".join(arguments).replace(",", " ").split()
    if not all(re.fullmatch(r"[0-9]{1,18}", each) for each in entries):
        raise InputError(f"{word!r} takes whole numbers, not {excerpt(' '.join(arguments))}")
    numbers = list(map(int, entries))
    if not numbers or numbers[0] != len(numbers) - 1:
        raise InputError(
            f"{word!r} takes a count and then that many row numbers, "
            f"not {excerpt(' '.join(arguments))}"
        )
    return numbers[1:]


def _set_kind(options: CddOptions, kind: Literal["H", "V"]) -> None:
    if options.kind not in (None, kind):
        raise InputError("says both 'H-representation' and 'V-representation' (or 'hull')")
    options.kind = kind
