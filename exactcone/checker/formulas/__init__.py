"""An index's formulas, evaluated on intervals and tested against its published columns."""
