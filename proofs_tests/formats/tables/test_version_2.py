"""Certificates of format version 2 have no record of reading, so its guesses must stay put.

Each digest is of what the release that wrote version 2 read from a made-up table. If one changes,
the reader has learned something that needs a rule in ``earlier_rules.py``.
"""

import hashlib
import json
from dataclasses import replace
from pathlib import Path

from exactcone.api.options import table_options
from exactcone.formats.inputs import load_metrics
from exactcone.formats.source import Source
from exactcone.scores.domains.problem import rows_as_text, state_problem

RELEASED = Path(__file__).with_name("version_2_readings.jsonl").read_text().splitlines()


def digest(case):
    options = replace(table_options(case["options"]), version=2)
    loaded = load_metrics([Source("t.csv", case["table"].encode())], options)
    compared = [
        state_problem(loaded.metrics, "moves" if loaded.metrics.periods else "finite"),
        rows_as_text(tuple(loaded.published.values())),
        loaded.about["ignored"],
        loaded.about["table"]["id"],
        loaded.about["table"]["left_out"],
    ]
    return hashlib.sha256(json.dumps(compared, sort_keys=True).encode()).hexdigest()[:12]


def test_version_2_reads_as_it_was_released():
    cases = list(map(json.loads, RELEASED))
    assert len(cases) > 200
    assert [case["table"] for case in cases if digest(case) != case["digest"]] == []
