"""Signs that numbers identify the rows instead of measuring them."""

import re
from collections.abc import Sequence
from typing import Any

_ID = (
    r"^id\b|\b(id|identifier|code|key|ccn|npi|fips|phone)$|^(#|no|nr|index|row|unnamed 0)$"
    r"|^(facility|provider|hospital|school|user|record|row|serial|phone) ?(id|no|number)$"
)
_ENTITIES = (
    r"(country|countries|economy|state|region|area|territory|city|town|entity|institution|company"
    r"|university|college|school|hospital|clinic|model|team)"
    r"( (or )?(area|territory|economy|region))?"
)
_BY_NAME = (
    ("ZIP codes", r"\b(zip|zipcode|postcode|postal code|plz)$|\bzip code\b"),
    ("years", r"^((fiscal|calendar|school|reporting|financial) )?(year|yr|fy|jahr|année|año)$"),
    ("dates", r"\b(date|timestamp)$"),
    ("ids", _ID),
)


def words_of(name: str) -> str:
    """A header's words in lower case, however they were joined."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])
    return " ".join(re.findall(r"[^\W_]+|#", spaced)).lower()


def is_year(text: str) -> bool:
    """Whether the text is a year of the 20th or 21st century."""
    return bool(re.fullmatch(r"(19|20)[0-9]{2}", text.strip()))


def is_summary(label: str) -> bool:
    """Whether a row's label says that it sums up the other rows."""
    return bool(re.fullmatch(r"(?i)(grand )?totals?:?|sum|average|mean|summe|gesamt", label))


def counts_rows(cells: Sequence[Any]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(
        all(str(cell).strip() == str(i) for i, cell in enumerate(cells, start)) for start in (0, 1)
    )


def names_entities(name: str) -> bool:
    """Whether a header is one that people put above names or ids.

    >>> names_entities("Facility ID"), names_entities("paid")
    (True, False)
    """
    words = words_of(name)
    return bool(re.search(r"\b(name|label)$", words) or re.search(_ID, words))


def names_ids(name: str) -> bool:
    """Whether a header stands above names or ids and nothing else. An Index can be a score."""
    return names_entities(name) and words_of(name) != "index"


def heads_entities(name: str) -> bool:
    """Whether a cell is what people write above the entities, and so is not one of them."""
    return names_entities(name) or bool(re.fullmatch(_ENTITIES, words_of(name)))


def names_ranks(name: str) -> bool:
    """Whether a header is one that people put above ranks, of which 1 is the best.

    >>> names_ranks("world_rank"), names_ranks("HDI rank 2020"), names_ranks("Percentile rank")
    (True, True, False)
    """
    words = words_of(name)
    ranks = re.search(r"\b(rank|ranking|rang)( [0-9]+)?$|^(rank|position|place)\b", words)
    return bool(ranks) and not re.search(r"\b(percentile|minus|change|difference|score)\b", words)


def names_footnotes(name: str) -> bool:
    return bool(re.search(r"\b(foot ?notes?|flags?)( codes?)?$", words_of(name)))


def identifier_kind(name: str, cells: Sequence[Any]) -> str | None:
    """What a numeric column seems to hold, if not a metric: ids, years, dates or ZIP codes.

    >>> identifier_kind("site", ["010001", "250004"]), identifier_kind("cost", ["10", "25"])
    ('ids', None)
    """
    words = words_of(name)
    for kind, pattern in _BY_NAME:
        if re.search(pattern, words) and (words != "index" or counts_rows(cells[:20])):
            return kind
    if not isinstance(cells[0], str):
        return None
    if len(cells) > 2 and all(map(is_year, cells)):
        return "years"
    if not cells[0].strip().isalnum():
        return None
    padded = re.search(r"\n0[0-9]{2,}\n", "\n".join(("", *cells[:200], "")))
    return "ids" if padded or (len(cells) > 9 and counts_rows(cells)) else None
