"""Finding the options in the warnings that certificates of versions 2 and 3 hold only as text.

No release writes such warnings any more, so the flags and the forms of their values are final.
"""

import re

from exactcone.documents.messages import Message, Option, Part
from exactcone.exact.shapes import About
from exactcone.results.reading import files_of, warnings_of

# Text as Python or a shell quotes it. An apostrophe within a word opens nothing.
_QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")+"""
_WORD = r"[^\s;]+(?<!,)"
# For each flag, what counts as its value even without quotes. Other words belong to the sentence.
_BARE_VALUES = {
    "by": "file",
    "period": "file",
    "id": rf"{_WORD}(?= makes a metric)",
    "long": rf"[^\s;]+,{_WORD}",
    "missing": "drop|pairwise",
    "missing-value": _WORD,
    "where": r"[^\s;]+=[^\s;]*(?<![,.:])",
} | dict.fromkeys(("columns", "decimal", "encoding", "header", "lower-is-better", "sheet"), _QUOTED)
_OPTION = "|".join(
    rf"--{flag}(?![\w-]|\.\w)(?:[ =](?:{_QUOTED}|(?:{value})(?!\w)))?"
    for flag, value in _BARE_VALUES.items()
)


def with_options(about: About) -> dict[str, Message]:
    """Each recorded warning, as a message that holds the options which it names."""
    files = [file["name"] for file in files_of(about)]
    return {text: message_in(text, files) for text in warnings_of(about)}


def message_in(text: str, files: list[str]) -> Message:
    """The same text, with its options as data. Quotations and the names of files hold none.

    >>> message_in("'--by' has ids; --where id=1 does", []).parts
    ("'--by' has ids; ", Option(flag='where', value='id=1'), ' does')
    """
    names = sorted((name for name in files if re.search("--|['\"]", name)), key=len, reverse=True)
    verbatim = "|".join([*map(re.escape, names), _QUOTED])
    parts: list[Part] = []
    end = 0
    for found in re.finditer(rf"{verbatim}|(?<![^\s(])(?P<option>{_OPTION})", text):
        if found["option"]:
            parts += [
                text[end : found.start()],
                Option(*re.split("[ =]", found[0][2:], maxsplit=1)),
            ]
            end = found.end()
    return Message.of_parts([*parts, text[end:]])
