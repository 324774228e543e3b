"""Converting and reducing polyhedra."""

from numbers import Real
from os import PathLike
from typing import Any, Unpack

from exactcone.api.option_table import RunOptions
from exactcone.api.options import known, start_run, table_options, uses_paper
from exactcone.api.polyhedron import representation_of
from exactcone.api.public import public
from exactcone.cones.reduction import draft_reduction
from exactcone.cones.representation import Representation
from exactcone.documents.messages import Message, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json, certify
from exactcone.formats import inputs
from exactcone.formats.source import read_source
from exactcone.results.polyhedra import EXACT_METHODS, Description

_UNPROVEN = (
    "the proof that no row is missing would be too large, so completeness rests on {}; "
    "{--max-simplices} may allow a larger proof"
)


def _load(
    given: Any, encoding: str | None, options: RunOptions
) -> tuple[Representation, Json, tuple[str, ...]]:
    known(options, RunOptions)
    if uses_paper(options):
        raise refusal("the paper has no algorithm for this; use {--method auto or exact}")
    if isinstance(given, str | PathLike):
        source, reading = read_source(given), table_options({"encoding": encoding})
        region, warnings = inputs.load_polyhedron(source, reading)
        return region, inputs.record(source, reading), warnings
    if described := representation_of(given):
        return described, {}, ()
    raise InputError(
        "expected a Polyhedron, a cdd.Matrix or the path of an .ine or .ext file; for arrays, use "
        "Polyhedron.from_points or Polyhedron.from_inequalities"
    )


@public()
def reduce(
    polyhedron: Any, *, encoding: str | None = None, **options: Unpack[RunOptions]
) -> Description:
    """The same set without redundant rows, and with its implicit equations or lines marked.

    Returns:
        A ``Description``, with the indices of the rows that were ``kept``.

    Example:
        >>> import exactcone
        >>> exactcone.reduce(exactcone.Polyhedron("H", [[0, 1], [1, -1], [2, -1]])).kept
        (0, 1)
    """
    run = start_run(options)
    region, about, warnings = _load(polyhedron, encoding, options)
    return Description.of(certify(draft_reduction(region, run), about), warnings=warnings)


@public()
def convert(
    polyhedron: Any,
    *,
    encoding: str | None = None,
    max_simplices: int | None = None,
    **options: Unpack[RunOptions],
) -> Description:
    """The other representation of a polyhedron, proven valid, irredundant and complete.

    Returns:
        A ``Description``.

    Example:
        >>> import exactcone
        >>> found = exactcone.convert(exactcone.Polyhedron.from_points([[0, 0], [1, 0], [0, 1]]))
        >>> found.facets, found.complete
        (3, True)
    """
    from exactcone.cones.conversion import certified_conversion

    if max_simplices is not None and not (isinstance(max_simplices, Real) and max_simplices >= 0):
        raise InputError(f"the most simplices must be a number from 0, not {max_simplices!r}")
    run = start_run(options)
    region, about, warnings = _load(polyhedron, encoding, options)
    certificate, method = certified_conversion(region, run, about, max_simplices)
    if certificate["claims"].get("complete", True):
        return Description.of(certificate, converted=True, warnings=warnings)
    warnings += (Message(_UNPROVEN, EXACT_METHODS[method]),)
    return Description.of(certificate, converted=True, method=method, warnings=warnings)
