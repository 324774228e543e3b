"""Where a certificate says it came from, and the command that checks it again."""

import shlex

from exactcone import __version__
from exactcone.documents.blocks import Block, Paragraph, Table
from exactcone.exact.evidence import Json

_STANDARD_INPUT = "standard input"


def record(certificate: Json, saved_as: str | None) -> tuple[list[Block], str]:
    """The blocks that lead up to the command, and the command."""
    about, source = certificate["about"], certificate["about"]["input"]
    rows = [["Input", source["name"]], ["SHA-256", source["sha256"]]] if source else []
    rows.append(["Made by", about["producer"]])
    words = ["exactcone", "check", shell_word(saved_as or "certificate.json")]
    notes = [
        f"This report was written by exactcone {__version__}, after its checker had accepted "
        "the certificate."
    ]
    if source:
        notes.append(
            "The input's name and digest are as the certificate records them, and are no part of "
            "its proof: the command below confirms that it is about that file."
        )
        piped = source["name"] == _STANDARD_INPUT
        words += ["--input", "-" if piped else shell_word(source["name"])]
        notes += ["Give the same data on standard input."] if piped else []
    else:
        notes.append("The certificate names no input file; it holds the problem itself.")
    advice = "To check it again, run this in the folder that holds the files:"
    if saved_as is None:
        advice = (
            "The certificate was not saved under a known name. To get one, repeat the command with "
            "--certificate certificate.json, or in Python write result.certificate to that file "
            "as JSON. Then run:"
        )
    table = Table(["", "as recorded in the certificate"], rows, [False, False])
    return [table, Paragraph(" ".join(notes)), Paragraph(advice)], " ".join(words)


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
