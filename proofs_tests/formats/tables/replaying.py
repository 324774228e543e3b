"""Every table that a test reads must read the same again from its record alone."""

from dataclasses import replace

from exactcone.exact.errors import InputError
from proofs_tests.formats.tables.shorthand import read_table


def read_and_replay(source, options):
    table = read_table(source, options)
    if options.version > 2:
        try:
            again = read_table(source, replace(options, recorded=table.reading))
        except InputError as error:
            raise AssertionError(f"the replay was refused: {error}") from None
        assert replace(again, warnings=()) == replace(table, warnings=())
    return table
