"""``exactcone reproduce``."""

import argparse
import json

from exactcone.cli import paper_folder
from exactcone.cli.flags import flags_of
from exactcone.cli.status import DONE, REFUTED, tell
from exactcone.documents.blocks import Block, Bullets, Heading, Headline, Paragraph, Table
from exactcone.documents.terminal import as_text
from exactcone.paper.findings import Finding
from exactcone.paper.reproduction import PAPER, Reproduction, reproduce

add_arguments = flags_of("reproduce")


def _section(title: str, found: list[Finding]) -> list[Block]:
    rows = [
        (f.source, f.subject, f.published, f.computed, "ok" if f.agrees else "MISMATCH")
        for f in found
    ]
    notes = [Paragraph(f.note) for f in found if f.note]
    table = Table(("source", "result", "published", "computed", ""), rows, (False,) * 5)
    return [Heading(title), table, *notes]


def _blocks(result: Reproduction) -> list[Block]:
    blocks: list[Block] = [
        Heading(PAPER),
        Paragraph(
            f"Method {result.method}. CSR, CGR and CR are the subset, generating and cone rank, "
            "r is the rank, and k the number of scores. The restrictions are selection, monotone "
            "and linear, in this order. Each rank, design and verdict has passed the checker."
        ),
    ]
    for title, found in result.sections.items():
        blocks += _section(title, found)
    for number, each in enumerate(result.errata, 1):
        status = "demonstrated" if each.demonstrated else "NOT DEMONSTRATED"
        items = (
            f"Published: {each.published}",
            f"Correction: {each.correction}",
            f"Computed: {each.computation}",
        )
        blocks += [Heading(f"Erratum {number} ({each.source}): {status}"), Bullets(items)]
    agreeing = [each.agrees for found in result.sections.values() for each in found]
    shown = [each.demonstrated for each in result.errata]
    verdict = (
        f"{'Mismatch' if result.mismatches else 'Reproduced'}: {sum(agreeing)} of {len(agreeing)} "
        f"results agree, and {sum(shown)} of {len(shown)} errata are demonstrated."
    )
    return [*blocks, Headline(verdict, "bad" if result.mismatches else "good")]


def run(arguments: argparse.Namespace) -> int:
    if arguments.save is not None:
        paper_folder.check_folder(arguments.save)
    result = reproduce(arguments.method)
    if arguments.save is not None:
        count = paper_folder.save(arguments.save, result.solved)
        tell(f"saved {count:,} certificates, each with its instance, in {arguments.save}")
    print(json.dumps(result.to_json()) if arguments.json else as_text(_blocks(result)))
    return REFUTED if result.mismatches else DONE
