"""Every table that a test reads must read the same again from its record alone."""

from dataclasses import replace

from exactcone.exact.errors import InputError
from proofs_tests.formats.tables.shorthand import read_table


def read_and_replay(source, options):
    table = read_table(source, options)
    if options.version > 2:
        try:
            again = read_table(source, replace(options, recorded=table.account.reading))
        except InputError as error:
            raise AssertionError(f"the replay was refused: {error}") from None
        assert _without_warnings(again) == _without_warnings(table)
    return table


def _without_warnings(loaded):
    return loaded._replace(account=replace(loaded.account, warnings=()))
