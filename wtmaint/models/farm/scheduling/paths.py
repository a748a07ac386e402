"""Cheapest paths in a graph whose arcs all lead to later nodes.

    to_go(node) = min over its arcs of  cost + price of the arc's booking + to_go(the arc's head)

The search asks for some ten thousand of them, which NumPy, layer by layer, finds several times
more slowly.
"""

import numpy as np

from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.kernel import kernel

_TIE = 1e-7


@kernel
def cheapest_path(
    first_arc: Ints,
    head: Ints,
    cost: Floats,
    booking: Ints,
    prices: Floats,
    at_the_end: Floats,
    start: int,
) -> tuple[Ints, Floats]:
    """The arcs of the cheapest path from a node, and the cost to go of it and of all later nodes.

    The last nodes have no arcs, and cost `at_the_end`. Of equal arcs, the first is taken.
    """
    inner = len(first_arc) - len(at_the_end)
    to_go = np.empty(len(first_arc))
    to_go[inner:] = at_the_end
    for node in range(inner - 1, start - 1, -1):
        least = np.inf
        for arc in range(first_arc[node], first_arc[node + 1]):
            least = min(least, cost[arc] + prices[booking[arc]] + to_go[head[arc]])
        to_go[node] = least

    path = []
    node = start
    while node < inner:
        arc = first_arc[node]
        while cost[arc] + prices[booking[arc]] + to_go[head[arc]] > to_go[node] + _TIE:
            arc += 1
        path.append(arc)
        node = head[arc]
    return np.array(path), to_go
