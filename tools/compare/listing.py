"""The list of differences, for a person to read."""

import json
import shlex
from collections import Counter, defaultdict

from tools.compare.differences import ADDED, KINDS, Difference

# How many characters of a value are shown.
WIDTH = 200


def listing(compared: list[tuple[list[str], list[Difference] | None]], examples: int) -> str:
    """Under each kind, each subject with the number of its commands and the first examples."""
    groups: dict[tuple[str, str], dict[str, Difference]] = defaultdict(dict)
    for line, found in compared:
        for difference in found or ():
            group = groups[difference.kind, f"{line[0]}: {difference.subject}"]
            group.setdefault(shlex.join(["exactcone", *line]), difference)
    lines = []
    for kind in KINDS:
        subjects = sorted(subject for its_kind, subject in groups if its_kind == kind)
        lines += [f"{kind}: {len(subjects) or 'none'}"]
        for subject in subjects:
            group = groups[kind, subject]
            lines += [f"  {len(group):4} × {subject}"]
            for command, difference in list(group.items())[:examples]:
                lines += [f"         {text}" for text in [command, *_values(difference)]]
        lines += [""]
    run = Counter(line[0] for line, found in compared if found is not None)
    skipped = Counter(line[0] for line, found in compared if found is None)
    differing = Counter(line[0] for line, found in compared if found)
    lines += [
        f"Compared: {_counts(run)}.",
        f"With a difference: {_counts(differing)}.",
        f"Skipped, as the earlier commit lacks the command or a flag: {_counts(skipped)}.",
    ]
    return "\n".join(lines)


def _values(difference: Difference) -> list[str]:
    """The two values. Long ones are shown from a little before the place where they part."""
    if difference.kind == ADDED:
        return []
    before = json.dumps(difference.before, ensure_ascii=False)
    after = json.dumps(difference.after, ensure_ascii=False)
    parting = next((i for i, letter in enumerate(before) if letter != after[i : i + 1]), 0)
    start = max(0, parting - WIDTH // 2)
    return [f"was: {_excerpt(before, start)}", f"now: {_excerpt(after, start)}"]


def _excerpt(text: str, start: int) -> str:
    end = start + WIDTH
    return ("…" if start else "") + text[start:end] + ("…" if len(text) > end else "")


def _counts(counts: Counter[str]) -> str:
    return ", ".join(f"{count} {command}" for command, count in counts.items()) or "none"
