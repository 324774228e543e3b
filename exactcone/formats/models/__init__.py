"""Models: named metrics and the constraints on them."""
