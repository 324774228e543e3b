"""Opening a table and reading its metrics, in one call."""

from exactcone.formats.tables.metric_table import metric_table
from exactcone.formats.tables.opening import open_file, open_frame, open_rows, open_stacked


def read_table(*arguments):
    return metric_table(open_file(*arguments))


def stacked_table(*arguments):
    return metric_table(open_stacked(*arguments))


def frame_table(*arguments):
    return metric_table(open_frame(*arguments))


def rows_table(*arguments, **keywords):
    return metric_table(open_rows(*arguments, **keywords))
