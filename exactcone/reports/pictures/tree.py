"""An index drawn as a tree, with one line for each column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from exactcone.documents.notation import counted
from exactcone.reports.index_tree import Node, trees
from exactcone.reports.pictures import canvas
from exactcone.results.formulas.index import CheckedIndex

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A larger tree is drawn from the top, and the branches that do not fit follow in other pictures.
_MOST_LINES, _MOST_PICTURES, _MOST_LEVELS = 50, 10, 6
_INDENT, _NAME_WIDTH = 0.025, 40
_STRIPE = "#f2f4f7"
_COLOURS = {"good": "#1b7f5c", "bad": canvas.ORANGE, "plain": canvas.INK}


class _Line(NamedTuple):
    """``parent`` is the parent's line. A ``closed`` node has inputs that are not drawn."""

    node: Node
    level: int
    parent: int | None
    closed: bool


def tree_pictures(index: CheckedIndex) -> Iterator[canvas.Picture]:
    title, roots, waiting = "The index as a tree", trees(index)[:_MOST_LINES], list[Node]()
    for _ in range(_MOST_PICTURES if roots else 0):
        lines = _lines(roots)
        caption = "Each column stands under the formula that uses it, with its weight there."
        if any(line.node.share for line in lines):
            caption += " A share is its weight in the total."
        if any(line.closed for line in lines):
            caption += " A hollow dot has more columns below it, which the details list."
        yield canvas.picture(title, caption, 0.45 + 0.2 * len(lines), partial(_draw, lines))
        waiting += [line.node for line in lines if line.closed and line.level]
        if not waiting:
            return
        # Branches with a miss come first, in case the pictures run out.
        waiting.sort(key=lambda node: node.tone != "bad" and not _misses_below(node))
        sizes = accumulate(len(list(node.walk())) for node in waiting)
        count = max(1, sum(size <= _MOST_LINES for size in sizes))
        roots, waiting = waiting[:count], waiting[count:]
        title = f"Below {canvas.label(roots[0].name, 50, 1)}"
        title += f" and {count - 1} more" if count > 1 else ""


def _misses_below(node: Node) -> int:
    return sum(each.tone == "bad" for child in node.children for each in child.walk())


def _lines(roots: Sequence[Node]) -> list[_Line]:
    """As many whole levels as fit."""
    levels, count = 0, len(roots)
    layer = [child for root in roots for child in root.children]
    while layer and levels < _MOST_LEVELS and (count + len(layer) <= _MOST_LINES or not levels):
        levels += 1
        count += len(layer)
        layer = [child for node in layer for child in node.children]
    lines: list[_Line] = []

    def add(node: Node, level: int, parent: int | None) -> None:
        shown = node.children[: _MOST_LINES if level < levels else 0]
        own = len(lines)
        lines.append(_Line(node, level, parent, len(shown) < len(node.children)))
        for child in shown:
            add(child, level + 1, own)

    for root in roots:
        add(root, 0, None)
    return lines[: 2 * _MOST_LINES]


def _draw(lines: Sequence[_Line], axes: Axes) -> None:
    axes.set_axis_off()
    axes.set_xlim(-0.01, 1)
    axes.set_ylim(len(lines) - 0.4, -1.6)
    has_shares = any(line.node.share for line in lines)
    for x, title in ((0.69, "weight"), (0.78, "share" if has_shares else ""), (1, "result")):
        axes.text(x, -1, title, ha="right", va="center", size=8, style="italic")
    for y, (node, level, parent, closed) in enumerate(lines):
        x, colour = level * _INDENT, _COLOURS[node.tone]
        if y % 2 == 0:
            axes.axhspan(y - 0.5, y + 0.5, color=_STRIPE, lw=0, zorder=0)
        if parent is not None:
            axes.plot([x - _INDENT, x - _INDENT, x], [parent, y, y], color=canvas.GREY, lw=0.7)
        face, size = "white" if closed else colour, 5 if node.kind else 2.5
        axes.plot([x], [y], "o", mec=colour, mfc=face, ms=size, zorder=3)
        kind = f" ({node.kind})" if node.kind else ""
        title = canvas.label(node.name, max(_NAME_WIDTH + 8 - 2 * level - len(kind), 12), 1) + kind
        axes.text(x + 0.018, y, title, va="center", size=8)
        axes.text(0.69, y, node.weight, ha="right", va="center", size=8)
        axes.text(0.78, y, node.share, ha="right", va="center", size=8)
        result = node.result
        if closed and node.tone != "bad" and (below := _misses_below(node)):
            result, colour = f"{counted(below, 'formula')} below missed", canvas.ORANGE
        axes.text(1, y, result, ha="right", va="center", size=8, color=colour)
