"""The ways in which a column spells dates."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime

_FORMATS = (
    *("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%Y %m", "%m %Y", "%Y"),
    *("%d %b %Y", "%b %d %Y", "%Y %b %d", "%d %b %y", "%b %Y", "%Y %b", "%b %y", "%b"),
)
_MONTH = (
    r"(?i)\b(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
    r"|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)\b"
)
_SEASONS = {"spring": 3, "summer": 6, "autumn": 9, "fall": 9}


def date_readings(texts: Iterable[str]) -> list[dict[str, datetime]]:
    """Each way to read all of the texts as dates.

    >>> [reading["01/02/2030"].month for reading in date_readings(["01/02/2030"])]
    [2, 1]
    >>> date_readings(["Q3 2030"])
    [{'Q3 2030': datetime.datetime(2030, 7, 1, 0, 0)}]
    """
    distinct = set(texts)
    with suppress(ValueError):
        return [{text: datetime.fromisoformat(text).replace(tzinfo=None) for text in distinct}]
    plain = {text: _plain(text[:100]) for text in distinct}
    readings = []
    for form in _FORMATS:
        for time in ("", " %H:%M", " %H:%M:%S") if ":" in next(iter(distinct)) else ("",):
            with suppress(ValueError):
                readings.append({t: datetime.strptime(p, form + time) for t, p in plain.items()})
    return readings


def _plain(text: str) -> str:
    """The date's parts between single spaces. A quarter, half or season becomes its first month."""
    text = re.sub(r"(?i)(?<=[0-9])(st|nd|rd|th)\b", "", text)
    text = re.sub(r"(?i)(?<![a-z])Q([1-4])(?![0-9])", lambda m: f" {3 * int(m[1]) - 2} ", text)
    text = re.sub(r"(?i)(?<![a-z])H([12])(?![0-9])", lambda m: f" {6 * int(m[1]) - 5} ", text)
    text = re.sub(_MONTH, lambda month: month[0][:3], text)
    return " ".join(str(_SEASONS.get(word.lower(), word)) for word in re.findall(r"[\w:]+", text))


def is_date(text: str) -> bool:
    """Whether the text looks like a day or a month of some year, without reading it."""
    if not any(map(str.isdigit, text[:100])):
        return False
    numeric = r"[0-9]{4}([-/.][0-9]{1,2}){2}\b|([0-9]{1,2}[-/.]){2}([0-9]{2}){1,2}\b"
    partial = r"([0-9]{4}[-/ ]?[QH][1-4]|[QH][1-4][-/ ]?[0-9]{4}|(19|20)[0-9]{2}[-/–][0-9]{2,4})$"
    if re.match(f"{numeric}|{partial}", text):
        return True
    rest, months = re.subn(_MONTH, "", text[:100])
    return months == 1 and bool(re.fullmatch(r"[-/., ]*+([0-9]++[-/., ]*+)++", rest))
