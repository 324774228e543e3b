"""The formulas of the index that an audited score belongs to, and the rows that miss them."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import Block, Headline, Lines, Paragraph, Section
from exactcone.documents.notation import counted, name, some
from exactcone.formulas.expression import Call
from exactcone.formulas.formula import names_under
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.weighted_sum import is_told

if TYPE_CHECKING:
    from exactcone.results.formulas.index import CheckedIndex, TestedFormula

_MOST_NAMED = 4
# A command names at most so many columns. For more, it takes them from the saved formulas.
_MOST_LISTED, _FILE = 8, "found.formulas"
_INCENTIVES = (
    "The command incentives shows what the score's formulas reward: whether getting worse or not "
    "reporting can pay, and what each row needs to move up."
)
_ABOUT_METRICS = ("score_columns", "lower_is_better", "missing")


def read_claim(claim: Any, evidence: Any, audited: Audited) -> tuple[TestedFormula, ...]:
    return audited.index.tests if audited.index else ()


def tell(tests: tuple[TestedFormula, ...], audited: Audited) -> Iterator[Section]:
    from exactcone.results.formulas import coverage, findings

    if not (tests and (index := audited.index)):
        return
    brief = audited.brief
    first: list[Block] = [
        *_headlines(index, audited),
        *findings.where_wrong(index, brief=brief),
        *coverage.formula_lines(index, brief=brief),
        *map(Paragraph, _remarks(index, audited)),
    ]
    if index.source == "found" and not audited.untested_scores:
        first += _beside_the_leaves(index, audited)
    if len(audited.columns) == 1 and audited.score_tests:
        first.append(Paragraph(_INCENTIVES))
    if brief and index.source == "stated" and index.verdict == "fails":
        first += coverage.givens(index, brief=True)
    yield Section("formulas", "The formulas", first)
    if not brief:
        tested = [*coverage.tests_table(index, brief=False), *coverage.givens(index, brief=False)]
        yield Section("tested", "What was tested", tested)


def _headlines(index: CheckedIndex, audited: Audited) -> list[Block]:
    """That no error shows in the formulas is no headline if it is not true of the score."""
    from exactcone.results.formulas import findings

    said: list[Block] = [*findings.headlines(index, audited.score_names)]
    tested = [name(test.column) for test in index.tests if test.tested]
    holding = Paragraph(
        f"Every value of {some(list(dict.fromkeys(tested)), _MOST_NAMED)} that was tested follows "
        f"the formula that was {index.source} for it, within rounding."
    )
    if index.source == "found":
        return [holding] if index.verdict == "holds" and is_told(audited) else said
    if not audited.untested_scores:
        return said
    scores = some(list(map(name, audited.untested_scores)), len(audited.untested_scores))
    untested = Headline(
        f"The score is not tested: no stated formula gives {scores} in any row.", "open"
    )
    return [untested, holding] if index.verdict == "holds" else [*said, untested]


def _remarks(index: CheckedIndex, audited: Audited) -> Iterator[str]:
    from exactcone.results.formulas import found

    ranks = [
        name(test.column)
        for test in index.tests
        if isinstance(call := test.formula.expression, Call)
        and call.definition.is_rank
        and set(test.inputs) <= set(audited.score_names)
        and test.column not in audited.scored.names
    ]
    if ranks:
        yield f"The score's own rank, in {some(ranks, len(ranks))}, is tested and is no metric."
    if audited.brief and index.source == "found":
        yield from found.untested_columns(index, brief=True)
    if dropped := len(index.problem["labels"]) - len(audited.scored.points):
        yield (
            f"Dropping {counted(dropped, 'row')} does not affect the formulas: each is tested "
            "wherever a row has the values that it needs."
        )


def _beside_the_leaves(index: CheckedIndex, audited: Audited) -> list[Block]:
    """The promises are judged in all the metrics, even those that the score is not made from."""
    under = {x for score in audited.score_names for x in names_under(index.formulas, score)}
    leaves = [each for each in index.leaves if each in under]
    if not (others := [each for each in audited.scored.names if each not in leaves]):
        return []
    words = (
        f"The score comes from {counted(len(leaves), 'input')} with no formula of their own, but "
        f"the metrics of this audit also include {some(list(map(name, others)), _MOST_NAMED)}. "
        "To audit the inputs alone, "
    )
    save = audited.scored.command("recompute", without=_ABOUT_METRICS)
    again = audited.scored.command("audit", without=("columns", "lower_is_better"))
    if not (save and again):
        return [Paragraph(f"{words}state the formulas.")]
    lower = [each for each in leaves if each in audited.scored.lower]
    lower += [x.column for x in map(audited.score_name, audited.columns) if x.lower_is_better]
    again += f" --lower-is-better {shlex.quote(','.join(lower))}" if lower else ""
    commands = [f"{save} --save-formulas {_FILE}", f"{again} --formulas {_FILE}"]
    if len(leaves) <= _MOST_LISTED:
        commands = [f"{again} --columns {shlex.quote(','.join(leaves))}"]
    return [Paragraph(f"{words}run:"), Lines(commands)]
