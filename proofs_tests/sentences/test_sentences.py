"""What the terminal and the report assert about a score is true by the definitions."""

import random
import re
from functools import cache

import pytest
from hypothesis import settings

import exactcone
from exactcone.checker.certificate import verify
from proofs_tests.checker.corpus import CORPUS
from proofs_tests.checker.edits import edited
from proofs_tests.checker.facts import feasible, numbers, score_of
from proofs_tests.checker.truth import confirm
from proofs_tests.sentences import audits, designs, explaining, formulas, positions, shared
from proofs_tests.sentences.problems import RARE, accepted_changes, solved
from proofs_tests.sentences.shared import Subject

RULES = {
    "audit": (shared.RULES, audits.RULES, formulas.RULES),
    "design": (shared.RULES, designs.RULES),
    "explaining": (shared.RULES, explaining.RULES),
    "positions": (positions.RULES,),
}
SEEDS = range(settings().max_examples)


def plainly_named(certificate):
    """Metrics x1, x2, … and rows without labels, which is what the rules look for."""
    path = ["problem"] if certificate["kind"] == "design" else ["problem", "metrics"]
    metrics = certificate["problem"] if len(path) == 1 else certificate["problem"]["metrics"]
    names = [f"x{j + 1}" for j in range(len(metrics["metrics"]))]
    labels = metrics["labels"] and [f"row {i + 1}" for i in range(len(metrics["labels"]))]
    return edited(certificate, path, metrics | {"metrics": names, "labels": labels})


def texts(certificate):
    kinds = {
        "audit": exactcone.Audit,
        "design": exactcone.Designs,
        "positions": exactcone.Positions,
    }
    result = kinds[certificate["kind"]].of(certificate)
    if certificate["kind"] == "design" and len(result) == 1:
        result = result[0]
    report = exactcone.report(result, "md")
    # The statements about the design that an audit is compared with are not about its score.
    return str(result), re.sub("- For that design.*", "", report).replace("\\", "")


def subjects(certificate):
    problem, claims = certificate["problem"], certificate["claims"]
    if certificate["kind"] != "design":
        domain = feasible(problem["metrics"])
        score = score_of(problem["score"], domain)
        return [Subject(domain, score, numbers(problem.get("tolerance")), problem | claims)]
    domain = feasible(problem)
    return [
        Subject(
            domain, score_of(each, domain), numbers(each.get("tolerance")), each | {"number": t}
        )
        for t, each in enumerate(claims["designs"], 1)
    ]


def passages(text, every):
    """The parts of a text, each with the designs that its title names, or else with all."""
    titles = r"\n(?=#|- Design \d)" if text.startswith("#") else r"\n\n"
    for passage in re.split(rf"{titles}|(?=The last design)", text):
        title, about = " ".join(passage.lstrip("#- ").split()), every
        if found := re.match(r"Design (\d+)", title):
            about = [every[int(found[1]) - 1]]
        elif found := re.match(r"With (\d+) score", title):
            about = [it for it in every if len(it.score) == int(found[1])]
        elif title.startswith("The last design"):
            about = every[-1:]
        elif title.startswith("The score for"):
            goals = re.findall(r"(\w+), (selection|monotone|linear)", title)
            about = [
                it for it in every if (it.claim.get("objective"), it.claim["restriction"]) in goals
            ]
        yield passage, about


def hides_vacuity(text, it):
    """A promise that holds only vacuously is said to, or the question is said to be open."""
    if "restriction" in it.claim:
        held = [p for p in designs.OBJECTIVES[:2] if it.claim.get("objective") in (p, "both")]
    else:
        held = [p for p in designs.OBJECTIVES[:2] if f"{p.title()} holds" in text]
    told = {judge.__name__ for judge, _, _ in shared.RULES.assertions(text)}
    if not getattr(it.domain, "complete", True) or "not examine" in " ".join(text.split()):
        return False
    return any(reasons and not reasons & told for reasons in map(it.vacuity, held))


def examine(certificate):
    """The names of the rules that applied, and the words that are false."""
    certificate = plainly_named(certificate)
    every, applied, false = subjects(certificate), set(), set()
    for text in texts(certificate):
        for passage, about in passages(text, every):
            for it in about:
                for rules in RULES["explaining" if "explain" in it.claim else certificate["kind"]]:
                    for judge, arguments, words in rules.assertions(passage):
                        applied.add(judge.__name__)
                        if not judge(it, *arguments):
                            false.add(f"{judge.__name__}: {words}")
        if any(hides_vacuity(text, it) for it in every):
            false.add("a promise holds only vacuously, and that is not said")
    return applied, false


def without_index(certificate):
    """Its words would replace those on the weighted sum, and formulas/ has their tests."""
    if certificate["kind"] != "audit" or "index" not in certificate["problem"]:
        return certificate
    problem = {key: part for key, part in certificate["problem"].items() if key != "index"}
    return certificate | {"problem": problem, "claims": certificate["claims"] | {"formulas": None}}


@cache
def examined(source):
    originals = [CORPUS[source]] if source in CORPUS else solved(source)
    applied, false, draw = set(), {}, random.Random(str(source))
    for original in map(without_index, originals):
        assert verify(original)
        for certificate in (original, *accepted_changes(original, draw)):
            if certificate["kind"] != "positions":
                confirm(certificate)
            rules, words = examine(certificate)
            applied |= rules
            false |= dict.fromkeys(words, certificate)
    return applied, false


SOURCES = [*(name for name in CORPUS if CORPUS[name]["kind"] in RULES), *RARE, *SEEDS]


@pytest.mark.parametrize("source", SOURCES)
def test_nothing_false_is_said(source):
    _, false = examined(source)
    for certificate in false.values():
        print(texts(plainly_named(certificate))[0], certificate["problem"], sep="\n")
    assert not list(false)


@pytest.mark.slow
def test_every_rule_applies_somewhere():
    """After a rewording, bring the pattern of the rule that is named here up to date."""
    applied = set().union(*(examined(source)[0] for source in SOURCES))
    assert {name for kind in RULES.values() for rules in kind for name in rules.names()} == applied
