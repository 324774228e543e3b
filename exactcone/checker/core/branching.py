"""Binary case distinctions, stored flat so that no depth of proof needs recursion."""

from collections.abc import Iterator
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require


def leaves(value: Any, size: int) -> Iterator[tuple[Any, set[int], set[int]]]:
    """Each leaf, with the indices at which its path took the first and the second case.

    The nodes come in preorder: a branch, its first subtree, its second subtree.
    """
    first: set[int] = set()
    second: set[int] = set()
    path: list[int] = []
    finished = False
    for node in read.tree(value):
        require(not finished, "the proof tree has a surplus node")
        if read.has(node, "branch"):
            i = read.index(read.fields(node, "branch")[0], size)
            require(i not in first and i not in second, "the proof tree branches twice on an index")
            first.add(i)
            path.append(i)
            continue
        yield node, first, second
        while path and path[-1] in second:
            second.remove(path.pop())
        if path:
            first.remove(path[-1])
            second.add(path[-1])
        finished = not path
    require(finished, "the proof tree leaves a case open")
