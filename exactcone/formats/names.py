"""Names as users type them, matched to the names that a file has."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase

from exactcone.documents.messages import Option, refusal
from exactcone.exact.numbers import excerpt

INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))


def tidy(name: str) -> str:
    """The name as it looks: accents composed, spaces single, nothing invisible."""
    if not name.isascii():
        name = unicodedata.normalize("NFC", name.translate(INVISIBLE))
    if not name.isprintable():
        # Colour codes and other controls would act on the terminal that shows the name.
        name = re.sub(r"\x1b\[[0-9;]*m|(?!\s)[\x00-\x1f\x7f-\x9f]", "", name)
    return " ".join(name.split())


def listing(names: Sequence[str], most: int = 8) -> str:
    """The first few names in quotes, and a count of the others."""
    shown = ", ".join(repr(name[:120]) for name in names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def suggestion(name: str, names: Sequence[str], what: str = "names") -> str:
    """The end of a message about an unknown name: the close matches, or else what there is."""
    from difflib import get_close_matches

    folded = {each.casefold()[:200]: each for each in names}
    wanted = name.casefold().strip("*")[:200]
    close = get_close_matches(wanted, folded) or [each for each in folded if wanted in each]
    if close and wanted:
        return f"did you mean {listing([folded[each] for each in close], 3)}?"
    return f"the {what} are {listing(names, 20)}"


def match_names(
    patterns: Sequence[str],
    names: Sequence[str],
    *,
    option: str,
    where: str,
    aliases: Mapping[str, str] | None = None,
) -> list[str]:
    """The names that the patterns pick, once each and in the order of ``names``.

    A pattern is a name, or else comma-separated names and globs, each of which must pick something.
    ``option`` and ``where`` are the flag and the file that an error names. ``aliases`` leads from
    other names to these, for what matches none of them.

    >>> match_names(["c*,a", "b, net"], ["a", "b, net", "c1", "d"], option="--columns", where="t")
    ['a', 'b, net', 'c1']
    """
    aliases = aliases or {}
    exact = {**aliases, **{tidy(name): name for name in names}, **{name: name for name in names}}
    most_parts = 1 + max((name.count(",") for name in exact), default=0)
    picked: set[str] = set()
    for pattern in patterns:
        parts = pattern.split(",")
        start = 0
        while start < len(parts):
            # The longest run of parts that is a name wins, so a list can hold names with commas.
            for end in range(min(len(parts), start + most_parts), start, -1):
                text = ",".join(parts[start:end])
                if (name := exact.get(text, exact.get(tidy(text)))) is not None:
                    picked.add(name)
                    break
            else:
                if (glob := tidy(text)) or not pattern.strip(", "):
                    found = match_glob(glob, names)
                    found = found or [aliases[each] for each in match_glob(glob, list(aliases))]
                    if not found:
                        given = Option(option.removeprefix("--"), excerpt(glob))
                        hint = suggestion(glob, names)
                        raise refusal("{}: {} matches no name; {}", where, given, hint)
                    picked.update(found)
            start = end
    return [name for name in dict.fromkeys(names) if name in picked]


def match_rows(patterns: Sequence[str], labels: Sequence[str]) -> list[int]:
    """The rows that ``--rows`` picks.

    A repeated name has had its group or its place added, and without that means all such rows.
    """
    taken = set(labels)
    stems = [x if (stem := re.sub(r" \([^()]*\)$", "", x)) in taken else stem for x in labels]
    picked = set(match_names(patterns, [*labels, *stems], option="--rows", where="the rows"))
    if not picked:
        raise refusal("{--rows} names no row")
    return [
        i for i, both in enumerate(zip(labels, stems, strict=True)) if picked.intersection(both)
    ]


def match_glob(glob: str, names: Sequence[str]) -> list[str]:
    # Brackets in a header usually hold a unit, so they are first taken as written.
    for form in (glob.replace("[", "[[]"), glob):
        if found := [name for name in names if fnmatchcase(tidy(name), form)]:
            return found
    alike = [name for name in names if tidy(name).casefold() == glob.casefold()]
    return alike if len(alike) == 1 else []
