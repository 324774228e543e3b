"""Small tables, written as text, and what recomputing them gives."""

import io

import pandas as pd

import exactcone


def frame(text):
    """Rows are separated by semicolons or lines, and cells by commas."""
    return pd.read_csv(io.StringIO(text.replace(";", "\n")), dtype=str, keep_default_na=False)


def recomputed(text, formula, **options):
    return exactcone.recompute(frame(text), formula=formula, **options)


def missing(found, column=None):
    """The rows that are named, of one formula or of all."""
    formulas = [each for each in found.formulas if column in (None, each.column)]
    return [misfit.row for each in formulas for misfit in each.misfits]


def said(result):
    return " ".join(str(result).split())
