"""The result of auditing a score, and the table of its claims."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from exactcone.documents.blocks import (
    Block,
    Headline,
    Lines,
    Paragraph,
    Section,
    arranged,
    joined,
)
from exactcone.documents.legend import with_legend
from exactcone.documents.notation import names
from exactcone.exact.evidence import Json
from exactcone.results import promised
from exactcone.results.claims import (
    comparable,
    comparison,
    explained,
    improvement,
    index,
    monotone,
    optimality,
    repair,
    restrictions,
    vacuity,
    weighted_sum,
)
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.improvement import Improvement
from exactcone.results.claims.monotone import Monotonicity
from exactcone.results.claims.optimality import Optimality
from exactcone.results.claims.repair import Selection
from exactcone.results.formulas.weighted_sum import TestedSum
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.promised import Promised
from exactcone.results.reading import Reading
from exactcone.results.result import UNLISTED, Fractions, Result
from exactcone.results.tables import Labels, Listing, Tabular
from exactcone.results.verdicts import TONES

if TYPE_CHECKING:
    from exactcone.results.formulas.index import TestedFormula


class Told(NamedTuple):
    """The attribute of ``Audit`` that holds a claim, how to read it, and its words."""

    attribute: str
    read: Callable[[Any, Any, Audited], Any]
    tell: Callable[[Any, Audited], Iterable[Section]]


CLAIMS = {
    "improvement": Told("improvement", improvement.read_claim, improvement.tell),
    "optimality": Told("optimality", optimality.read_claim, optimality.tell),
    "monotone": Told("monotonicity", monotone.read_claim, monotone.tell),
    "restrictions": Told("restrictions", restrictions.read_claim, restrictions.tell),
    "vacuous": Told("vacuous", vacuity.read_claim, vacuity.tell),
    "repair": Told("repair", repair.read_claim, repair.tell),
    "design": Told("design", comparison.read_claim, comparison.tell),
    "formula": Told("formula", weighted_sum.read_claim, weighted_sum.tell),
    "compared": Told("compared", comparable.read_count, comparable.tell_compared),
    "comparable": Told("comparable", comparable.read_count, comparable.tell_comparable),
    "explained": Told("explained", explained.read_claim, explained.tell),
    "formulas": Told("formulas", index.read_claim, index.tell),
}
# The order in which sections are shown. What a reader can act on comes first.
TOPICS = (
    "promise", "formula", "formulas", "other sum", "inversions", "verdicts", "notes",
    "no inversions", "optimality", "inevitable", "scope", "promised shares", "settled", "shares",
    "explained", "example", "improvement", "score", "best", "mending", "properties",
    "monotonicity", "tested",
)  # fmt: skip


@dataclass(frozen=True, repr=False)
class Audit(Result, Tabular):
    """The ``Result`` of ``audit``: the verdicts on a score. Its frame has a row for each metric.

    What does not apply is None.

    Attributes:
        domain: The set that the verdicts are about.
        metrics: The metrics' names.
        lower_is_better: Those of which less is better.
        k: The number of scores.
        weights: A row for each score, on the values as they were written.
        score_columns: The published columns, if those are the score.
        tolerance: By metric, how far it may fall.
        improvement: Whether no metric falls when no score does: the ``verdict``, a
            ``counterexample``, and each metric's ``worst_falls``.
        optimality: Whether what is best in the scores is Pareto-optimal in the metrics.
        monotonicity: Whether no score falls when no metric does.
        restrictions: Whether the score is a "selection", "monotone" and "linear".
        vacuous: The reasons for which a promise holds only because it never applies.
        repair: Metrics to add to the score, so that improvement holds.
        design: A smallest selection of metrics that would do in its place.
        input: What was read, and what was left out.
        formula: For one published column, the best weighted sum and the rows that miss it.
        compared: The number of ordered pairs of rows that count.
        comparable: The number of pairs in which one row is at least as good in every metric.
        explained: By metric, the share of it that the score explains.
        formulas: The stated or found formulas of an index, each tested against its column.
        promise: For a saved design, what it promised, and the metrics that fall ``short``.

    Example:
        >>> import exactcone
        >>> found = exactcone.audit([[1, 5], [4, 3], [2, 2]], [1, 1])
        >>> found.verdict, found.improvement.counterexample.rows
        ('fails', Pair(from_row=0, to_row=1, from_name='row 1', to_name='row 2'))
    """

    domain: str
    metrics: tuple[str, ...]
    lower_is_better: tuple[str, ...]
    k: int
    weights: tuple[Fractions, ...] | None
    score_columns: tuple[str, ...] | None
    tolerance: dict[str, Fraction] | None
    improvement: Improvement | None
    optimality: Optimality | None
    monotonicity: Monotonicity
    restrictions: dict[str, bool] | None
    vacuous: tuple[str, ...]
    repair: Selection | None
    design: Selection | None
    input: Reading
    formula: TestedSum | None
    compared: int | None
    comparable: int | None
    explained: dict[str, Fraction] | None
    formulas: tuple[TestedFormula, ...] | None
    promise: Promised | None
    _audited: Audited = field(compare=False, metadata=UNLISTED)

    @classmethod
    def of(cls, certificate: Json, objective: str = "both", **extra: Any) -> Audit:
        scored, claims = ScoredMetrics(certificate), certificate["claims"]
        problem = certificate["problem"]
        audited = Audited(scored, problem, certificate["version"], claims, objective=objective)
        if stated := problem.get("index"):
            from exactcone.results.formulas.index import CheckedIndex

            audited = replace(audited, index=CheckedIndex(stated["problem"], claims["formulas"]))
        for key, told in CLAIMS.items():
            claim, evidence = claims.get(key), certificate["evidence"].get(key)
            audited.values[key] = None if claim is None else told.read(claim, evidence, audited)
        found = {told.attribute: audited.values[key] for key, told in CLAIMS.items()}
        return cls(
            domain=scored.kind.name,
            metrics=scored.names,
            lower_is_better=scored.lower,
            k=len(audited.titles),
            weights=None if audited.columns else audited.weights,
            score_columns=audited.columns or None,
            tolerance=audited.tolerance,
            input=scored.reading,
            promise=promised.read_promised(audited),
            _audited=audited,
            certificate=certificate,
            **found,
            **extra,
        )

    @property
    def verdict(self) -> str:
        """``fails`` if an audited objective does, else ``undecided`` if one is, else ``holds``.

        For a saved design, it is about that design's promise.
        """
        audited = self._audited
        if self.promise and self.promise.explain is not None:
            return "fails" if self.promise.short else "holds"
        if audited.objective == "formula":
            if audited.index and audited.index.source == "stated":
                is_open = audited.index.verdict == "holds" and audited.untested_scores
                return "undecided" if is_open else audited.index.verdict
            return self.formula.verdict if self.formula else "undecided"
        if audited.objective == "monotonicity":
            return self.monotonicity.verdict
        verdicts = {promise.verdict for promise in (self.improvement, self.optimality) if promise}
        return next(
            (v for v in ("fails", "undecided") if v in verdicts),
            "holds" if verdicts else "undecided",
        )

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def to_json(self) -> Json:
        """What the command prints with ``--json``.

        Returns:
            A dict of the ``verdict`` and the attributes, in JSON's types.

        Example:
            >>> import exactcone
            >>> exactcone.audit([[1, 5], [4, 3], [2, 2]], [1, 1]).to_json()["verdict"]
            'fails'
        """
        return {"verdict": self.verdict} | super().to_json()

    def _labels(self, field: str) -> Labels:
        return Labels("score", self._audited.titles, self.metrics)

    def _listing(self) -> Listing:
        weights = {
            f"weight in {title}": dict(zip(self.metrics, row, strict=True))
            for title, row in zip(self._audited.titles, self.weights or (), strict=False)
        }
        falls = self.improvement._by_metric() if self.improvement else {}
        return Listing.of_columns(
            "metric", {**weights, **falls, "explained": self.explained}, self.metrics
        )

    def _blocks(self) -> list[Block]:
        return blocks_of(self, brief=True)


def blocks_of(audit: Audit, *, brief: bool) -> list[Block]:
    """For a terminal, where a section that opens with a headline needs no title."""
    scored = audit._audited.scored
    parts = _verdict_first(audit, sections_of(audit, brief=brief))
    blocks = joined(p._replace(title="") if isinstance(p.blocks[0], Headline) else p for p in parts)
    return [*with_legend(blocks, scored.names), *scored.input_blocks(brief=brief)]


def _verdict_first(audit: Audit, parts: list[Section]) -> list[Section]:
    """The findings come first, unless the first headline would belie the audit's verdict. Then the
    headline that gives the verdict is moved before it.
    """
    first = _first_headline(parts)
    if not first or first.tone in ("open", TONES[audit.verdict]):
        return parts
    if not (deciding := _first_headline(_deciding_sections(audit))):
        return parts
    rest = (p._replace(blocks=[block for block in p.blocks if block != deciding]) for p in parts)
    return [Section("verdicts", "", [deciding]), *(part for part in rest if part.blocks)]


def _first_headline(parts: Iterable[Section]) -> Headline | None:
    return next((x for part in parts for x in part.blocks if isinstance(x, Headline)), None)


def _deciding_sections(audit: Audit) -> Iterator[Section]:
    """Those of the promises whose verdict is the audit's. A formula's come first anyway."""
    audited = audit._audited
    if audited.objective == "monotonicity":
        yield monotone.verdict_of(audit.monotonicity)
    for key in ("improvement", "optimality"):
        if (promise := audited.values[key]) and promise.verdict == audit.verdict:
            yield from CLAIMS[key].tell(promise, audited)


def sections_of(audit: Audit, *, brief: bool) -> list[Section]:
    """All that is said, or if ``brief`` what a reader should see first."""
    audited = replace(audit._audited, brief=brief)
    found = [Section("scope", "", [Paragraph(audited.scored.scope())]), _score(audited)]
    for key, told in CLAIMS.items():
        if audited.values[key] is not None:
            found += told.tell(audited.values[key], audited)
    if audited.objective == "monotonicity":
        found.append(monotone.verdict_of(audit.monotonicity))
    if audit.promise:
        hidden = promised.topics_hidden(audit.promise, brief=brief)
        found = [each for each in found if each.topic not in hidden]
        found += promised.tell(audit.promise, audit.verdict, audited)
    parts = arranged((each for each in found if each.blocks), TOPICS)
    # Sections in a row that have one title stand under it together.
    return [
        part._replace(title="") if t and part.title == parts[t - 1].title else part
        for t, part in enumerate(parts)
    ]


def _score(audited: Audited) -> Section:
    if audited.columns:
        words = f"The score is {names(audited.score_names)}, as published in the table."
        return Section("scope", "", [] if audited.values["formula"] else [Paragraph(words)])
    lines = audited.scored.score_lines(audited.weights, audited.titles)
    blocks: list[Block] = [Lines(lines or ["(no rows)"])]
    if audited.scored.incomplete and not audited.scored.fills:
        blocks.append(Paragraph("A row's weights are scaled up to make up for its gaps."))
    return Section("score", "The score", blocks)
