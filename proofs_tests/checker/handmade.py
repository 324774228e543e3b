"""Problems and evidence written without the solver."""

from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.score import Score
from proofs_tests.checker.corpus import forged


def text(value):
    """Numbers, at any depth, as a certificate writes them."""
    if isinstance(value, dict):
        return {str(key): text(each) for key, each in value.items()}
    return [text(each) for each in value] if isinstance(value, list) else str(value)


def span(rows, columns, inverse, relations, modulus=101):
    return {
        "rows": rows,
        "columns": columns,
        "modulus": modulus,
        "inverse": text(inverse),
        "relations": text(relations),
    }


def zero_span(width):
    return span([], [], [], [[]] * width)


def unit_span(rows):
    """The span of a matrix in which these rows are the unit rows."""
    size = range(len(rows))
    return span(rows, list(size), [[int(i == j) for j in size] for i in size], [])


def pointed_frame(rays, interior, separators, combinations, rank):
    return {
        "cycle": {},
        "lineality": zero_span(len(interior)),
        "interior": text(interior),
        "rays": rays,
        "separators": text(separators),
        "combinations": text(combinations),
        "span": rank,
    }


def pair(start, end):
    """Row indices stay numbers; coordinates and weights become text."""
    return {k: v if isinstance(v, int) else text(v) for k, v in (("from", start), ("to", end))}


def certificate(kind, problem, claims, evidence):
    return forged(
        "inside", {"kind": kind, "problem": problem, "claims": claims, "evidence": evidence}
    )


def metrics(kind, width, region):
    names = [f"x{j + 1}" for j in range(width)]
    return {"domain": kind, "metrics": names, "lower_is_better": [], "set": region, "labels": None}


def table(rows):
    region = text({"points": rows, "rays": []})
    return Domain(metrics("finite", len(rows[0]), region), None, rows_suffice=True)


def plane(kind, *points, rays=()):
    """The origin, (1, 0), (0, 1) and further points and rays, on the given domain."""
    region = text({"points": [[0, 0], [1, 0], [0, 1], *points], "rays": list(rays)})
    return Domain(metrics(kind, 2, region), {"span": unit_span([1, 2])})


def ball(width=2):
    return Domain(metrics("ball", width, {"ball": "l2"}), None)


def score(domain, *rows):
    return Score(domain, list(rows))
