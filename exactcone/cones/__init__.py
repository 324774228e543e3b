"""Polyhedral cones: decomposition, frame, the three ranks, and both representations."""
