"""From one representation of a polyhedron to the other."""

import os
import pickle
import subprocess
import sys
import tempfile
from fractions import Fraction
from math import comb

from exactcone.cones import cddlib
from exactcone.cones.frame import find_frame
from exactcone.cones.reduction import conflict, draft_reduction, homogenise
from exactcone.cones.representation import Representation, problem_of
from exactcone.cones.shapes import ConversionEvidence, PolyhedronClaims
from exactcone.exact.evidence import Draft, table
from exactcone.exact.matrices import product, row_space
from exactcone.exact.numbers import Vector
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, bits, primitive

# A cone with so few candidate facets, and short numbers, converts in an instant.
_INSTANT = 2000


def draft_conversion(given: Representation, run: Run) -> Draft:
    """The other representation, minimal. An empty set gets the certificate of its reduction."""
    cone, width = homogenise(given), given.dimension + 1
    if not cone.rows or (given.kind == "H" and conflict(cone, run)):
        return draft_reduction(given, run)
    frame = find_frame(cone.rows, width, run)
    sides = [cone.rows[i] for i in frame.rays]
    rays, lines = _dual(sides, [cone.rows[i] for i in frame.lineality.basis], width, run)
    rows: list[Vector]
    if given.kind == "H":
        points = [tuple(Fraction(x, ray[0]) for x in ray) for ray in rays if ray[0]]
        rows = [*sorted(points), *sorted(ray for ray in rays if not ray[0])]
    else:
        # The facet that touches no point is 1 ≥ 0.
        values = product(rays, [side for side in sides if side[0]], width)
        rows = [*sorted(ray for ray, at_points in zip(rays, values, strict=True) if 0 in at_points)]
    claims: PolyhedronClaims = {
        "rows": table([*lines, *rows]),
        "linearity": list(range(len(lines))),
    }
    evidence: ConversionEvidence = {"linearity": row_space(lines, width).evidence(lines)}
    return Draft("conversion", problem_of(given), claims, evidence)


def _dual(rays: list[Row], lines: list[Row], width: int, run: Run) -> tuple[list[Row], list[Row]]:
    candidates = comb(len(rays), min(width, len(rays) // 2))
    if candidates <= _INSTANT and width * bits(x for row in rays + lines for x in row) <= _INSTANT:
        found = cddlib.dual_cone(rays, lines, width)
    else:
        found = pickle.loads(_in_child(pickle.dumps((rays, lines, width)), run))
    return [primitive(ray) for ray in found[0]], [primitive(line) for line in found[1]]


def _in_child(question: bytes, run: Run) -> bytes:
    """cddlib's answer, from a process that is ended however this call ends."""
    with tempfile.TemporaryFile() as asked, tempfile.TemporaryFile() as answered:
        asked.write(question)
        asked.seek(0)
        command = [sys.executable, "-P", cddlib.__file__, str(os.getpid())]
        child = subprocess.Popen(command, stdin=asked, stdout=answered, stderr=subprocess.DEVNULL)
        try:
            while child.returncode is None:
                try:
                    child.wait(0.1)
                except subprocess.TimeoutExpired:
                    run.report("double description", 0)
                    if run.expired():
                        raise run.timeout() from None
        finally:
            child.kill()
            child.wait()
        if child.returncode:
            raise MemoryError(f"cddlib ended with status {child.returncode}")
        answered.seek(0)
        return answered.read()
