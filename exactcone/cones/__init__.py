"""Polyhedral cones: decomposition, frame, the three ranks, and both representations.

Lineality is found by dividing out positive dependencies until a functional is positive on what is
left. Extreme rays then follow from Clarkson's method, in batches. The functional that finds a ray
also gives its separator.

The enclosure for the cone rank is one facet, enclosed in the same way, and one apex that makes each
other side a facet too. Arbitrary independent facets would be as tight, but their dual basis has
entries about r times as long again. This way most scores are plain metrics. The price is that the
cone can be wide.

Conversions use the methods of docs/polyhedra.md. Double description adds the rows in lexicographic
order, or in random order if they seem to be in general position. ``cones/insertion.py`` does so on
bit masks while the facets are few, and ``cones/facet_graph.py`` starts again in numpy when they are
many. That keeps the graph of adjacent facets, so it seeks new ridges only among the facets on the
new row: those of two simplices by sorting, and the others in a tree of unions of incidences, in
batches. It stores the edges, and for each facet a normal and a bit for each row. Each sum of
products is bounded first, and taken in Python's integers unless it fits 63 bits.

The simplices of the proof are Qhull's, or come from pulling the exact incidences, in numpy if a
sample says that they are many. cddlib is called through pycddlib, which is under the GPL, and only
by ``cones/cddlib.py``. Neither Qhull nor cddlib can be interrupted, so long calls run in a child
process. No rank or verdict uses them.
"""
