"""The only floats in the solver.

Each proposal comes back as indices, integers or fractions, and its caller verifies it exactly. A
wrong proposal costs time and never changes an answer.
"""
