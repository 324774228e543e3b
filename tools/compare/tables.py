"""Made-up tables of an index, with the faults and habits of published ones."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

METRICS = ("health", "schools", "jobs", "safety", "housing")
YEARS = (2024, 2025)

# By encoding, words that make the rows' names.
WESTERN = ("Besançon", "Málaga", "Köln", "Århus", "São João", "Orléans", "Zürich", "Logroño")
PLACES = {
    "utf-8-sig": WESTERN,
    "utf-16": WESTERN,
    "cp1252": WESTERN,
    "cp1250": ("Łódź", "Gdańsk", "Poznań", "Białystok", "Częstochowa", "Świnoujście", "Kraków"),
    "cp1251": ("Москва", "Новгород", "Казань", "Самара", "Владимир", "Смоленск", "Воронеж"),
    "shift_jis": ("東京都", "さいたま市", "大阪府", "つくば市", "北海道", "いわき市", "京都府"),
}


@dataclass(frozen=True)
class Index:
    """What a command line may need to know about a table. Its score is the column `total`."""

    weights: dict[str, float]
    formulas: list[str]
    columns: list[str]
    has_gaps: bool


def write_index(path: Path, random: Random) -> Index:
    """Write a table of 8 to 30 rows, or at times 60, whose total often has a typo or two."""
    metrics = METRICS[: random.randint(2, len(METRICS))]
    size = 60 if random.random() < 0.1 else random.randint(8, 30)
    shape = random.choices(["sum", "subtotal", "geomean", "unrelated"], [14, 3, 2, 1])[0]
    weights = _weights(metrics, random, may_be_negative=shape == "sum")
    digits = random.choice([0, 1, 1, 2, 4])
    encoding = random.choice(list(PLACES)) if random.random() < 0.15 else "utf-8"
    places = PLACES.get(encoding, ["Town"])
    years = YEARS if random.random() < 0.25 else YEARS[:1]
    is_ranked = random.random() < 0.25

    rows: list[dict[str, Any]] = []
    for year in years:
        changed = year != years[0] and random.random() < 0.6
        its_weights = _weights(metrics, random, may_be_negative=False) if changed else weights
        numbers = [_row(shape, its_weights, digits, random) for _ in range(size // len(years))]
        totals = [row["total"] for row in numbers]
        for number, values in enumerate(numbers):
            labels: dict[str, Any] = {"town": f"{places[number % len(places)]} {number + 1}"}
            labels |= {"year": year} if len(years) > 1 else {}
            rank = 1 + sum(total > values["total"] for total in totals)
            rows.append(labels | values | ({"rank": rank} if is_ranked else {}))

    for row in random.sample(rows, random.choice([0, 1, 1, 2])):
        slip = random.choice([-10, -3, -1, 1, 2, 9, 20])
        row["total"] = round(row["total"] + slip, digits or None)
    has_gaps = random.random() < 0.2
    for row in random.sample(rows, 2 if has_gaps else 0):
        row[random.choice([*metrics, "total"])] = random.choice(["", "NA"])

    _write(path, rows, encoding, decimal_comma=random.random() < 0.1)
    formulas = _formulas(shape, weights) + (["rank = rank(total)"] if is_ranked else [])
    return Index(weights, formulas, list(rows[0]), has_gaps)


def _weights(metrics: tuple[str, ...], random: Random, may_be_negative: bool) -> dict[str, float]:
    """Multiples of 0.05 that add up to 1, of which the last is at times negated."""
    cuts = [0, *sorted(random.sample(range(1, 20), len(metrics) - 1)), 20]
    weights = {metric: (cuts[i + 1] - cuts[i]) / 20 for i, metric in enumerate(metrics)}
    if may_be_negative and random.random() < 0.3:
        weights[metrics[-1]] *= -1
    return weights


def _row(shape: str, weights: dict[str, float], digits: int, random: Random) -> dict[str, float]:
    """The metrics of one row, any subtotal, and the total."""
    row = {metric: round(random.uniform(20, 99), min(digits, 1) or None) for metric in weights}
    if shape == "geomean":
        total = math.prod(row.values()) ** (1 / len(row))
    elif shape == "unrelated":
        total = random.uniform(20, 99)
    else:
        total = sum(weights[metric] * row[metric] for metric in weights)
    if shape == "subtotal":
        people = (row["health"] + row["schools"]) / 2
        rest = [row[metric] for metric in list(weights)[2:]]
        total = (people + sum(rest)) / (1 + len(rest))
        row["people"] = round(people, digits or None)
    return row | {"total": round(total, digits or None)}


def _formulas(shape: str, weights: dict[str, float]) -> list[str]:
    """The method as its publisher would state it."""
    if shape == "geomean":
        return [f"total = geomean({', '.join(weights)})"]
    if shape == "subtotal":
        parts = ", ".join(["people", *list(weights)[2:]])
        return [f"total = mean({parts})", "people = mean(health, schools)"]
    terms = " + ".join(f"{weight} * {metric}" for metric, weight in weights.items())
    return [f"total = {terms.replace('+ -', '- ')}"]


def _write(path: Path, rows: list[dict[str, Any]], encoding: str, decimal_comma: bool) -> None:
    delimiter, mark = (";", ",") if decimal_comma else (",", ".")
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerow(rows[0])
        writer.writerows([str(cell).replace(".", mark) for cell in row.values()] for row in rows)
