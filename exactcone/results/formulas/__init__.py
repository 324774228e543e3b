"""The formulas of an index as a user gets them, in a recomputation or in an audit."""
