"""Domains, and the design and audit of scores on them.

Optimality on a polyhedron first tries the test for the hull, then branches on complementary
slackness.

Pairs of a table's rows are compared as bit sets over ranks. Each row has a source and a target key,
and a pair counts if they match, which serves all pairs, groups and moves alike. One score is swept
in sorted order. Among many metrics, each row is tried first in those where it is highest, which
soon leaves it no partner.
"""
