"""What a design promises and how small it is proven to be, in words that follow from its claim."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from exactcone.documents.blocks import Block, Lines, Paragraph
from exactcone.documents.notation import amount, counted, name, some
from exactcone.exact.numbers import Vector
from exactcone.results.design_fields import DesignFields
from exactcone.results.metrics import IMPROVEMENT, OPTIMALITY, UNEXAMINED, VACUOUS
from exactcone.scores.shapes import DesignsEvidence

KINDS = {"selection": "selection", "monotone": "monotone score", "linear": "linear score"}
_AIMS = {"improvement": "improvement", "optimality": "optimality", "both": "both objectives"}


def share_in_words(share: Fraction) -> str:
    return f"{amount(100 * share)}%"


def share_promise(share: Fraction) -> str:
    """What follows from a share. Fewer scores may keep this promise, so no bound is about it."""
    if share == 1:
        return f"So {IMPROVEMENT}."
    return (
        "So if you add up the squares of all of a metric's falls from one row to another, at most "
        f"{share_in_words(1 - share)} of that sum comes from pairs in which no score falls. "
        "A single fall can still be large."
    )


def aim(design: DesignFields) -> str:
    if design.explain is not None:
        return f"{share_in_words(design.explain)} of each metric explained"
    return _AIMS[design.objective] + (" within the tolerance" if design.tolerance else "")


def constrained(design: DesignFields) -> str:
    """What must follow a kind of design in a sentence about all designs of that kind."""
    has_constraints = design.required or design.forbidden or design.pillars
    return " under the constraints" if has_constraints else ""


def least_size(design: DesignFields) -> int:
    """The bound for the scores that were searched: those with no negative weight, if it has one."""
    return max(design.lower_bound, design.nonnegative_bound or 0)


def is_smallest(design: DesignFields) -> bool:
    return least_size(design) == design.k


def among(design: DesignFields) -> str:
    """On a table's rows "monotone" has two senses. This says which the ``least_size`` is about."""
    if least_size(design) > design.lower_bound:
        return " among scores with no negative weight"
    is_wide = design.negative_weights or design.nonnegative_bound is not None
    return " among all scores that are monotone on the rows" if is_wide else ""


def if_vacuous(design: DesignFields) -> str:
    """On a table's rows, a sum and its negative have improvement without rewarding anything."""
    is_linear = design.restriction == "linear" and design._scored.kind.compares_rows
    return ", but vacuous" if is_linear and "no_rise" in design.vacuous and design.k > 1 else ""


def label(design: DesignFields) -> str:
    """The objective by its name as an option, unless it is weakened."""
    return design.objective if design.explain is None and not design.tolerance else aim(design)


def tolerance_of(design: DesignFields) -> list[str]:
    if not design.tolerance:
        return []
    amounts = [f"{amount(most)} for {name(metric)}" for metric, most in design.tolerance.items()]
    if len(set(design.tolerance.values())) == 1:
        amounts = [f"{amount(max(design.tolerance.values()))} for every metric"]
    return [f"The tolerance is {some(amounts, 12)}."]


def promises(design: DesignFields, beyond: str = " by more than its tolerance") -> list[str]:
    if (share := design.explain) is not None:
        least = "" if share == 1 else "at least "
        explained = f"The scores explain {least}{share_in_words(share)} of each metric."
        return [f"{explained} {share_promise(share)}"]
    found = []
    if design.objective != "optimality":
        found.append(f"Improvement: {IMPROVEMENT}{beyond if design.tolerance else ''}.")
    if design.objective != "improvement":
        found.append(f"Optimality: {OPTIMALITY}.")
    return found


def vacuity(designs: Iterable[DesignFields]) -> list[str]:
    """The reasons claimed for some designs that have the same scores."""
    return list(dict.fromkeys(VACUOUS[reason] for each in designs for reason in each.vacuous))


def unexamined(designs: Iterable[DesignFields]) -> list[str]:
    return [] if all(map(_is_examined, designs)) else [UNEXAMINED]


def _is_examined(design: DesignFields) -> bool:
    """Whether each promise is either claimed to be vacuous or seen not to be."""
    scored, claimed = design._scored, set(design.vacuous)
    if scored.kind.compares_rows:
        return bool(design.certificate["version"] > 1)
    if design.objective != "optimality" and "no_rise" not in claimed:
        # Scores with exact improvement span the hull, so as many as its dimension are independent.
        independent = not design.tolerance and design.k == design.dimension > 0
        if not (independent or _can_rise(scored.images(design.weights))):
            return False
    if design.objective == "improvement" or claimed - {"no_rise"}:
        return True
    region = scored.problem["set"]
    has_best = not scored.kind.has_faces or ("points" in region and not region["rays"])
    return has_best and _can_rise(scored.basis)


def _can_rise(rows: Sequence[Vector]) -> bool:
    """Whether, along an axis of the hull or their sum, none of these falls and one rises."""
    changes = [*zip(*rows, strict=True), tuple(map(sum, rows))]
    return any(any(each) and (min(each) >= 0 or max(each) <= 0) for each in changes)


def kind_in_words(design: DesignFields) -> str:
    """The scores that the ``least_size`` is about."""
    weights = " with no negative weight" if least_size(design) > design.lower_bound else ""
    return KINDS[design.restriction] + weights + constrained(design)


def minimality(design: DesignFields) -> str:
    kind, least = kind_in_words(design), least_size(design)
    which, does = "with this promise", "can promise this"
    if design.explain is not None:
        does = f"explains {share_in_words(design.explain)} of each metric"
        which = f"that {does}"
    elif least > design.lower_bound:
        which = "that keeps this promise"
    wider = (
        f" Scores that are monotone on these rows but have negative weights may be fewer, down to "
        f"{design.lower_bound}; --negative-weights looks for those."
    ) * (least > design.lower_bound)
    if least < design.k:
        return (
            f"Minimality is not proven: the smallest {kind} {which} has between "
            f"{least} and {design.k} scores.{wider}"
        )
    if design.k < 2:
        return "Minimality: a design has at least one score, unless no metric varies."
    return f"Minimality: no smaller {kind} {does} on the {design.domain} domain.{wider}"


def no_reduction(design: DesignFields) -> list[str]:
    """Why every metric takes a score, by the argument that the lower bound rests on."""
    if design.k < len(design.metrics) or not design.minimal or constrained(design):
        return []
    by = design._evidence["lower_bound"]["by"]
    if design.k == 1:
        why = "there is only one metric"
    elif design.explain is not None:
        why = "fewer scores of this kind explain too little of some metric"
    elif by in ("rising", "refutations"):
        why = "each smaller selection rates as best something that is beaten in the metrics"
    elif design.tolerance:
        why = "with fewer scores of this kind, some metric can fall by more than its tolerance"
    elif not design._scored.kind.compares_rows and not design.relations:
        why = "the metrics obey no exact linear relation, so each can fall while the others stay"
    elif design.restriction == "selection":
        why = "each metric can fall while none of the others falls"
    elif by == "cone" and design.restriction == "linear" and _cone_rank(design) < design.k:
        why = (
            f"{counted(_cone_rank(design), 'score')} would do for improvement alone, but to have "
            f"optimality too takes {design.k}"
        )
    else:
        why = "with fewer scores of this kind, some metric can fall while no score falls"
    return [f"No reduction exists: {why}."]


def towards_shares(designs: Sequence[DesignFields]) -> list[Block]:
    """Where improvement on a table takes nearly every metric, what else there is to ask for."""
    scored = designs[0]._scored
    sizes = [d.k for d in designs if d.objective != "optimality" and d.explain is None]
    if not scored.reading.rows or scored.kind.one_way or min(sizes, default=0) < 2:
        return []
    if 5 * min(sizes) < 4 * len(scored.names) or any(d.explain is not None for d in designs):
        return []
    advice = (
        "On noisy data a single pair of rows can force a metric in. To ask only that the scores "
        "explain most of each metric, try --explain 80%."
    )
    if (command := scored.command("design")) is None:
        return [Paragraph(advice)]
    return [
        Paragraph(f"{advice} This command shows what each number of scores can explain:"),
        Lines([f"{command} --explain 80% --tradeoff"]),
    ]


def _cone_rank(design: DesignFields) -> int:
    proofs: DesignsEvidence = design.certificate["evidence"]
    assert proofs["frame"] is not None
    return design.dimension + bool(proofs["frame"]["lineality"]["rows"])
