"""The folder in which ``reproduce`` saves its instances, their certificates and some pictures."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from exactcone.cones.representation import Representation
from exactcone.documents.messages import refusal
from exactcone.exact.evidence import Json, dumps, table
from exactcone.formats.cdd.files import write_cdd
from exactcone.formats.output import write_atomically
from exactcone.paper.certified import Solved
from exactcone.reports.pictures.cones import Named, cones_picture
from exactcone.results.result import fraction_rows
from exactcone.scores.domains.metrics import Metrics, Points

# The sections whose cones the paper draws.
_DRAWN = ("Five planar cones", "The square cone", "The circular cone")


def check_folder(folder: str) -> None:
    path = Path(folder)
    if path.exists() and not (path.is_dir() and not any(path.iterdir())):
        raise refusal("{}: exists already; give {--save} a new or an empty folder", folder)


def save(folder: str, solved: dict[str, list[Solved]]) -> int:
    """Write a folder for each section, and return the number of certificates."""
    count = 0
    for place, (title, found) in enumerate(solved.items(), 1):
        inner = Path(folder, f"{place:02}-{re.sub('[^a-z]+', '-', title.lower())}")
        try:
            inner.mkdir(parents=True)
        except OSError as error:
            raise refusal("{}: cannot be made: {}", inner, error.strerror) from None
        distinct = {dumps(each.certificate): each for each in found}
        for number, (text, each) in enumerate(distinct.items(), 1):
            stem = f"{number:02}-{each.certificate['kind']}"
            for suffix, content in [(".json", text), *_beside(each, is_drawn=title in _DRAWN)]:
                write_atomically(inner / (stem + suffix), content)
        count += len(distinct)
    return count


def _beside(solved: Solved, *, is_drawn: bool) -> Iterator[tuple[str, str]]:
    """The suffix and the text of the instance, as the commands read it, and of its picture."""
    instance = solved.instance
    if not isinstance(instance, Metrics):
        yield ".csv", _csv([f"x{j + 1}" for j in range(len(instance[0]))], table(instance))
    elif isinstance(region := instance.region, Points):
        columns = (column.texts() for column in region.columns)
        yield ".csv", _csv(instance.names, zip(*columns, strict=True))
    elif isinstance(region, Representation):
        text = write_cdd(region.kind, region.dimension, table(region.rows), region.linearity)
        yield ".ine" if region.kind == "H" else ".ext", text
    else:
        yield ".toml", f'metrics = {json.dumps(instance.names)}\nball = "l2"\n'
    if is_drawn and solved.certificate["kind"] == "ranks":
        yield ".svg", _picture(solved.certificate)


def _csv(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Fractions stay as they are, which a spreadsheet's table would round."""
    return "".join(",".join(row) + "\n" for row in (header, *rows))


def _picture(certificate: Json) -> str:
    rows = fraction_rows(certificate["problem"]["rows"])
    enclosing = fraction_rows(certificate["claims"]["cone"])
    picture = cones_picture(
        "The cone of the rows",
        "",
        Named("the rows' cone", [str(t + 1) for t in range(len(rows))], rows),
        Named("the enclosing cone", [f"v{t + 1}" for t in range(len(enclosing))], enclosing),
        as_given=len(rows[0]) == 2,
    )
    assert picture is not None
    return picture.svg + "\n"
