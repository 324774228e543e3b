"""One file for each claim of an audit, which finds the claim and its evidence."""
