"""Converting and reducing polyhedra."""

from typing import Any, Unpack

from exactcone.api.domains import is_path
from exactcone.api.options import RunOptions, known, start_run, table_options, uses_paper
from exactcone.api.polyhedron import representation_of
from exactcone.cones.reduction import draft_reduction
from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json, certify
from exactcone.formats import inputs
from exactcone.formats.source import read_source
from exactcone.results.polyhedra import Description


def _load(
    given: Any, encoding: str | None, options: RunOptions
) -> tuple[Representation, Json, tuple[str, ...]]:
    known(options, RunOptions)
    if uses_paper(options):
        raise InputError("the paper has no algorithm for this; use --method auto or exact")
    if is_path(given):
        source, reading = read_source(given), table_options({"encoding": encoding})
        region, warnings = inputs.load_polyhedron(source, reading)
        return region, inputs.record(source, reading), warnings
    if described := representation_of(given):
        return described, {}, ()
    raise InputError("expected a Polyhedron, or the path of an .ine or .ext file")


def reduce(
    polyhedron: Any, *, encoding: str | None = None, **options: Unpack[RunOptions]
) -> Description:
    """The same set without redundant rows, and with its implicit equations or lines marked.

    >>> from exactcone import Polyhedron
    >>> reduce(Polyhedron("H", [[0, 1], [1, -1], [2, -1]])).kept
    (0, 1)
    """
    run = start_run(options)
    region, about, warnings = _load(polyhedron, encoding, options)
    return Description.of(certify(draft_reduction(region, run), about), warnings=warnings)


def convert(
    polyhedron: Any, *, encoding: str | None = None, **options: Unpack[RunOptions]
) -> Description:
    """The other representation. Its rows are proven valid and irredundant; that none is missing
    rests on cddlib.

    >>> from exactcone import Polyhedron
    >>> convert(Polyhedron("V", [[1, 0, 0], [1, 1, 0], [1, 0, 1]])).facets
    3
    """
    from exactcone.cones.conversion import draft_conversion

    run = start_run(options)
    region, about, warnings = _load(polyhedron, encoding, options)
    certificate = certify(draft_conversion(region, run), about)
    return Description.of(certificate, converted=True, warnings=warnings)
