"""Where a certificate says it came from, and the command that checks it again."""

import shlex
from typing import Literal

from exactcone import __version__
from exactcone.documents.blocks import Block, Bullets, Heading, Paragraph, Table
from exactcone.documents.notation import counted, names
from exactcone.exact.shapes import About
from exactcone.results import reading

# How the record is known: from solving, from reading the files again, or from the certificate.
Standing = Literal["solved", "reread", "recorded"]

_STANDARD_INPUT = "standard input"
_STANDINGS = {
    "solved": "confirmed: the report was written when the input was read",
    "reread": "confirmed by reading the input again",
    "recorded": "as recorded in the certificate, unconfirmed",
}
AS_RECORDED = ", as recorded and unconfirmed"


def _facts(about: About) -> list[list[str]]:
    rows = []
    for file in reading.files_of(about):
        rows += [["Input", file["name"]], ["SHA-256", file["sha256"]]]
    if about["input"] or "table" in about:
        rows.append(["Read with", reading.flags(reading.options_of(about)) or "no options"])
    if manner := reading.manner_of(about):
        rows.append(["How it was read", manner])
    if (column := reading.id_of(about)) is not None:
        rows.append(["Id column", f"{names([column])}, which names the rows and is no metric"])
    if about["ignored"] or column is not None or "table" in about:
        others = [each for each in about["ignored"] if each != column]
        title = "Columns ignored" if column is None else "Other columns ignored"
        rows.append([title, names(others) or "none"])
    return rows


def _omissions(about: About, remark: str) -> list[Block]:
    blocks: list[Block] = []
    listed = [
        f"{counted(each['count'], 'row')} {reading.REASONS[each['reason']]}"
        + (f": {reading.omitted(each, len(each['rows']))}." if each["rows"] else ".")
        for each in reading.left_out_of(about)
    ]
    for title, items in ("Rows left out", listed), ("Warnings", reading.warnings_of(about)):
        blocks += [Heading(title + remark), Bullets(items)] if items else []
    return blocks


def record(about: About, saved_as: str | None, standing: Standing) -> tuple[list[Block], str]:
    """The blocks that lead up to the command, and the command."""
    files = [file["name"] for file in reading.files_of(about)]
    words = ["exactcone", "check", shell_word(saved_as or "certificate.json")]
    for file in files:
        words += ["--input", "-" if file == _STANDARD_INPUT else shell_word(file)]
    notes = [
        f"This report was written by exactcone {__version__}, after its checker had accepted "
        f"the certificate, which says that it was made by {about['producer']}."
    ]
    if not files:
        notes.append("The certificate names no input file; it holds the problem itself.")
    elif standing == "recorded":
        notes.append(
            "The facts about the input are as the certificate records them, and are no part of its "
            "proof: the command below confirms them, and so does giving --input to the report."
        )
    notes += ["Give the same data on standard input."] if _STANDARD_INPUT in files else []
    advice = "To check it again, run this in the folder that holds the files:"
    if saved_as is None:
        advice = (
            "The certificate was not saved under a known name. To get one, repeat the command with "
            "--certificate certificate.json, or in Python write result.certificate to that file "
            "as JSON. Then run:"
        )
    facts = _facts(about)
    blocks: list[Block] = (
        [Table(["", _STANDINGS[standing]], facts, [False, False])] if facts else []
    )
    blocks += _omissions(about, AS_RECORDED if standing == "recorded" else "")
    blocks += [Heading("Checking it"), Paragraph(" ".join(notes)), Paragraph(advice)]
    return blocks, " ".join(words)


def shell_word(file: str) -> str:
    r"""A file name as one word for the shell, which no command takes for an option.

    >>> print(shell_word("-a b.csv"), shell_word("a\nb"))
    './-a b.csv' $'a\x0ab'
    """
    file = f"./{file}" if file.startswith("-") else file
    if file.isprintable():
        return shlex.quote(file)
    # A report cannot show these characters, but the shell can be told their bytes.
    try:
        data = file.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        data = file.encode(errors="surrogatepass")
    plain = (chr(b) if 32 <= b < 127 and chr(b) not in "'\\" else f"\\x{b:02x}" for b in data)
    return f"$'{''.join(plain)}'"
