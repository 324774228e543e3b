"""The algorithms as published, and the paper's results recomputed."""
