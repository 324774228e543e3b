"""What a design or an audit is about: its metrics, its domain, and the relations on it."""

import shlex
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import compress
from string import ascii_uppercase
from typing import Any

from exactcone.checker.core.arithmetic import common
from exactcone.checker.core.reading import quotients, sparse
from exactcone.checker.scores.domain_kinds import DOMAIN_KINDS
from exactcone.documents.blocks import Block, Bullets, Heading, Paragraph
from exactcone.documents.messages import Option
from exactcone.documents.notation import amount, counted, formula, name, names, some
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Vector
from exactcone.exact.shapes import (
    About,
)
from exactcone.exact.vectors import inner, mixture, unit
from exactcone.formats.tables.options import option_of
from exactcone.results.combinations import rescaled, stretch
from exactcone.results.parts import Part
from exactcone.results.reading import Reading, files_of, options_of
from exactcone.results.result import Fractions, fractions
from exactcone.scores.domains.metrics import ScoreName
from exactcone.scores.shapes import ConstraintsShape, HullEvidence, MetricsProblem

_NO_CONSTRAINTS: ConstraintsShape = {"required": [], "forbidden": [], "pillars": []}


@dataclass(frozen=True)
class Relation(Part):
    """metric = constant + Σ terms[name]·name, everywhere on the domain."""

    metric: str
    constant: Fraction
    terms: dict[str, Fraction]

    _printed = ("metric", "constant", "terms")

    def __str__(self) -> str:
        terms = ((weight, name(other)) for other, weight in self.terms.items())
        return f"{name(self.metric)} = {formula(terms, self.constant)}"


class ScoredMetrics:
    """The problem of a certificate about scores."""

    def __init__(self, certificate: Json) -> None:
        self._about: About = certificate["about"]
        # A certificate records only the files' names. A command to suggest needs them as typed.
        self.paths = [file["name"] for file in files_of(self._about)]
        self._hull: HullEvidence = certificate["evidence"].get("hull") or HullEvidence()
        problem = certificate["problem"]
        self._published = (problem.get("score") or {}).get("columns", [])
        index = problem["index"]["problem"] if problem.get("index") else {"formulas": []}
        self._with_formula = {formula["name"] for formula in index["formulas"]}
        self.problem: MetricsProblem = problem if "domain" in problem else problem["metrics"]
        self.kind = DOMAIN_KINDS[self.problem["domain"]]
        self.rename(self.problem["metrics"])
        self.signs = [-1 if metric in self.lower else 1 for metric in self.names]
        self.points: list[list[Any]] = self.problem["set"].get("points", [])
        self.fills = self.by_metric(self.problem.get("fills"))
        stated = self.problem.get("constraints") or _NO_CONSTRAINTS
        self.required, self.forbidden = (
            self._named(stated["required"]),
            self._named(stated["forbidden"]),
        )
        self.pillars = {each["name"]: self._named(each["metrics"]) for each in stated["pillars"]}

    def _named(self, indices: Sequence[int]) -> tuple[str, ...]:
        return tuple(self.names[j] for j in sorted(indices))

    def rename(self, metrics: Sequence[str]) -> None:
        self.names: tuple[str, ...] = tuple(metrics)
        self.lower = tuple(self.names[j] for j in self.problem["lower_is_better"])

    def by_metric(self, texts: list[str] | None) -> dict[str, Fraction] | None:
        return dict(zip(self.names, fractions(texts), strict=True)) if texts else None

    @cached_property
    def incomplete(self) -> int:
        """How many rows have a gap."""
        return sum(not all(point) for point in self.points)

    @cached_property
    def gap_counts(self) -> list[int]:
        """For each metric, how many rows lack it."""
        return [column.count(None) for column in zip(*self.points, strict=True)]

    @cached_property
    def filled_points(self) -> Sequence[list[Any]]:
        """The points as the scores see them."""
        if not (fills := self.problem.get("fills")):
            return self.points
        return [[fills[j] if x is None else x for j, x in enumerate(row)] for row in self.points]

    @cached_property
    def ranges(self) -> list[Fraction] | None:
        """Each metric's highest less its lowest value, where its points bound the domain."""
        if not self.points or self.kind.scale_free or self.problem["set"]["rays"]:
            return None
        distinct = (
            list(set(column) - {None}) or ["0"] for column in zip(*self.points, strict=True)
        )
        columns = (common(*quotients(values)) for values in distinct)
        return [Fraction(max(column) - min(column), scale) for column, scale in columns]

    def relative(self, falls: Mapping[str, Fraction]) -> dict[str, Fraction]:
        """Each metric's fall as a share of its range, if that is known, and else as it is."""
        units = zip(self.names, self.ranges or [Fraction(1)] * len(self.names), strict=True)
        return {metric: falls[metric] / spread if spread else spread for metric, spread in units}

    def worst_fall(self, falls: Mapping[str, Fraction]) -> tuple[Fraction, str]:
        """The largest ``relative`` fall, and its metric."""
        shares = self.relative(falls)
        metric = max(shares, key=shares.__getitem__)
        return shares[metric], metric

    def as_scored(self, point: Sequence[Fraction | None]) -> Sequence[Fraction | None]:
        """The point as the scores see it."""
        if not self.fills:
            return point
        pairs = zip(point, self.fills.values(), strict=True)
        return [fill if x is None else x for x, fill in pairs]

    def point(self, texts: Sequence[str | None]) -> tuple[Fraction | None, ...]:
        values = fractions([text or "0" for text in texts])
        return tuple(None if text is None else x for text, x in zip(texts, values, strict=True))

    def label(self, row: int) -> str:
        return labels[row] if (labels := self.problem["labels"]) else f"row {row + 1}"

    @property
    def reading(self) -> Reading:
        rows = len(self.points) if self.problem["labels"] else None
        return Reading.of(self._about, rows, (*self.names, *self._published))

    def input_blocks(self, *, brief: bool = True) -> list[Block]:
        reading = self.reading
        tested = [name(each) for each in reading.ignored if each in self._with_formula]
        ignored = tuple(each for each in reading.ignored if each not in self._with_formula)
        items = replace(reading, ignored=ignored).sentences(brief=brief)
        items = items or [f"Metrics: {names(self.names)}."]
        if tested:
            listed = some(tested, 6 if brief else len(tested))
            items.append(
                f"Columns that were tested against a formula, and are no metrics: {listed}."
            )
        scores = map(ScoreName.recorded, self._published)
        if columns := [*(each.column for each in scores if each.lower_is_better), *self.lower]:
            lower = some(list(map(name, columns)), 6 if brief else len(columns))
            items.append(f"Lower is better for {lower}; to fall means to get worse.")
        return [
            Heading(f"Input: {reading.name}" if reading.name else "Input", "input"),
            Bullets(items),
        ]

    def scope(self) -> str:
        """The domain, in words."""
        region = self.problem["set"]
        if "ball" in region:
            words = "the Euclidean unit ball" if self.kind.is_round else "any values of the metrics"
        elif self.kind.scale_free:
            origin = f"all {len(self.points):,} rows" if self.problem["labels"] else "the given set"
            words = f"any values that obey the linear relations which hold on {origin}"
        elif self.kind.compares_rows:
            words = self._pairs_in_words()
        elif self.points and not region["rays"]:
            words = f"the {counted(len(self.points), 'point')} given and every average of them"
        else:
            words = "every point of the given polyhedron"
        return f"Domain {self.kind}: {words}."

    def command(self, verb: str, without: Sequence[str] = ()) -> str | None:
        """The command line that reads the same metrics under the same constraints, from files."""
        if not self.paths:
            return None
        options = [
            (option_of(key).flag, each)
            for key, value in options_of(self._about).items()
            if key not in without
            for each in (value if isinstance(value, list) else [value])
        ]
        options += [("require", metric) for metric in self.required]
        options += [("forbid", metric) for metric in self.forbidden]
        options += [("pillar", f"{title}={','.join(x)}") for title, x in self.pillars.items()]
        flags = (str(Option(flag, shlex.quote(value))) for flag, value in options)
        return " ".join(["exactcone", verb, *map(shlex.quote, self.paths), *flags])

    def constraints_in_words(self) -> list[Block]:
        def listed(metrics: Sequence[str]) -> str:
            return some(list(map(name, metrics)), 8)

        parts = []
        if self.required:
            each = "each of " if len(self.required) > 1 else ""
            parts.append(f"{each}{listed(self.required)} is a score by itself")
        if self.forbidden:
            parts.append(f"no score gives weight to {listed(self.forbidden)}")
        if self.pillars:
            parts.append(
                f"no score mixes metrics from different pillars ({listed(list(self.pillars))}"
            )
            has_rest = sum(map(len, self.pillars.values())) < len(self.names)
            parts[-1] += "; the other metrics form one more)" if has_rest else ")"
        return [Paragraph(f"Constraints: {'; '.join(parts)}.")] if parts else []

    def _pairs_in_words(self) -> str:
        words = f"the {counted(len(self.points), 'row')} as they stand, and nothing in between"
        if periods := self.problem.get("periods"):
            words = (
                f"each entity's change from one {name(periods['column'])} to the next, called a "
                f"move, in the order {some(periods['order'], 6)}. Moves are informative only if "
                "the metrics keep their scale over time"
            )
        if groups := self.problem.get("groups"):
            words += f". Only rows with the same {name(groups['column'])} are compared"
        if self.incomplete and self.fills:
            words += (
                f". Values are missing in {counted(self.incomplete, 'row')}: in the scores a gap "
                "counts as its metric's median in the table of the design, and a metric is judged "
                "only on the rows that have it"
            )
        elif self.incomplete:
            words += (
                f". Values are missing in {counted(self.incomplete, 'row')}: a fall counts only "
                "where both rows have the metric, and each verdict is true however the gaps are "
                "filled while the scores stay as they are"
            )
        return words

    @cached_property
    def free(self) -> list[int]:
        """The metrics that determine the others."""
        return list(self._hull["span"]["columns"] if self._hull else range(len(self.names)))

    @cached_property
    def basis(self) -> list[Vector]:
        """Z, for the metrics with lower-is-better ones negated."""
        rows: dict[int, Vector] = {j: unit(t, len(self.free)) for t, j in enumerate(self.free)}
        others = [j for j in range(len(self.names)) if j not in rows]
        if others:
            rows.update(zip(others, map(fractions, self._hull["span"]["relations"]), strict=True))
        return [rows[j] for j in range(len(self.names))]

    @cached_property
    def relations(self) -> tuple[Relation, ...]:
        if len(self.free) == len(self.names):
            return ()
        origin = (
            fractions(self.filled_points[0])
            if self.points
            else self.oriented(fractions(self._hull["origin"]))
        )
        base, found = [origin[i] for i in self.free], []
        for j in sorted(set(range(len(self.names))) - set(self.free)):
            z = [
                Fraction(x if self.signs[j] == self.signs[i] else -x)
                for i, x in zip(self.free, self.basis[j], strict=True)
            ]
            terms = {self.names[i]: x for i, x in zip(self.free, z, strict=True) if x}
            found.append(Relation(self.names[j], Fraction(origin[j] - inner(z, base)), terms))
        return tuple(found)

    def oriented(self, vector: Vector) -> Vector:
        return tuple(x if sign > 0 else -x for x, sign in zip(vector, self.signs, strict=True))

    def images(self, weights: Sequence[Vector]) -> list[Vector]:
        """V = AZ, for weights in the user's signs."""
        rows = (zip(self.oriented(row), self.basis, strict=True) for row in weights)
        return [mixture(((w, z) for w, z in row if w), len(self.free)) for row in rows]

    def multipliers(self, weights: Sequence[Vector], evidence: list[Json]) -> tuple[Fractions, ...]:
        """B ≥ 0, from the evidence that improvement holds exactly or within a tolerance."""
        if "multipliers" in evidence[0]:
            rows = (sparse(each["multipliers"], len(weights)) for each in evidence)
            return tuple(tuple(Fraction(b.get(t, 0)) for t in range(len(weights))) for b in rows)
        images = self.images(weights)
        stretches = list(map(stretch, images))
        return tuple(
            rescaled(each, images, z, stretches)
            for each, z in zip(evidence, self.basis, strict=True)
        )

    def score_lines(self, weights: Sequence[Vector], titles: Sequence[str]) -> list[str]:
        written = list(map(name, self.names))
        return [
            f"{name(title)} = {formula(zip(row, written, strict=True))}"
            for title, row in zip(titles, weights, strict=True)
        ]

    def score_titles(self, k: int) -> list[str]:
        """S1, S2, …, unless a metric goes by such a name."""
        stem = "S"
        while any(f"{stem}{t + 1}" in self.names for t in range(k)):
            stem = "Score" if stem == "S" else stem + "_"
        return [f"{stem}{t + 1}" for t in range(k)]

    def titles_for(self, weights: Sequence[Vector]) -> list[str]:
        """The scores' names. With pillars, each is named after its own.

        Several in one pillar get letters, since metrics are often told apart by numbers.
        """
        if not self.pillars:
            return self.score_titles(len(weights))
        pillar_of = {metric: title for title, each in self.pillars.items() for metric in each}
        rest = _unlike("other", self.pillars)
        stems = [pillar_of.get(next(compress(self.names, row), ""), rest) for row in weights]
        titles: list[str] = []
        for t, stem in enumerate(stems):
            turn, letter = divmod(stems[:t].count(stem), len(ascii_uppercase))
            mark = f"_{ascii_uppercase[letter]}{turn or ''}" if stems.count(stem) > 1 else ""
            titles.append(_unlike(stem + mark, {*self.names, *self._about["ignored"], *titles}))
        return titles


def _unlike(title: str, taken: Container[str]) -> str:
    while title in taken:
        title += "_score"
    return title


def tolerance_text(x: Fraction) -> str:
    """A share of a range can be a fraction such as 511/19, whose size is hard to see."""
    text = amount(x)
    return f"≈{float(x):.6g}" if "/" in text and x.denominator > 10 else text


IMPROVEMENT = "if no score falls, no metric falls"
OPTIMALITY = "whatever is best by the scores cannot be beaten in the metrics"
# Each is true whatever the verdicts are.
VACUOUS = {
    "no_rise": "No score can rise unless another falls, so improvement says nothing about a rise.",
    "no_dominance": "Nothing can improve in one metric without getting worse in another, so any "
    "choice of the best is unbeaten.",
    "no_best": "The score rises without end, so nothing is best and optimality never applies.",
}
UNEXAMINED = (
    "The certificate does not examine whether a promise holds only because it never applies."
)
