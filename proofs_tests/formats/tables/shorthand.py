"""Opening a table and reading its metrics, in one call."""

from exactcone.formats.tables.metric_view import read_metrics
from exactcone.formats.tables.opening import open_file, open_frame, open_rows, open_stacked


def read_table(*arguments):
    return read_metrics(open_file(*arguments))


def stacked_table(*arguments):
    return read_metrics(open_stacked(*arguments))


def frame_table(*arguments):
    return read_metrics(open_frame(*arguments))


def rows_table(*arguments, **keywords):
    return read_metrics(open_rows(*arguments, **keywords))
