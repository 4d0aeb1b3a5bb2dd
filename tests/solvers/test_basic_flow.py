"""A flow that its scale has no room for gives way to one that it has room for."""

import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.expressions.convert import parse_number
from exactmmn.solvers.basic_flow import basic, decodable
from exactmmn.solvers.max_flow import Walls, maximum_flow

ROOT = parse_number("sqrt(2)")


def loads(flow):
    sent, received = flow.own.tolist(), flow.own.tolist()
    for (i, j), amount in flow.transfers.items():
        sent[i] += amount
        received[j] += amount
    return sent, received


@pytest.mark.parametrize("seed", range(40))
def test_a_basic_flow_is_as_large_and_has_no_free_cycle(seed):
    rng, n = random.Random(seed), 7
    overlap, supply, demand = (np.array([rng.randrange(4) * 2 for _ in range(n)]) for _ in "osd")
    supply, demand, stop = supply + overlap, demand + overlap, np.full(n, n)
    walls = Walls(supply, demand, overlap, np.arange(n), np.arange(n) + 1, stop)
    first = maximum_flow(walls)
    pairs = [(i, j) for i in range(n) for j in range(i + 1, n)]
    graph = nx.DiGraph([((0, i), (1, j)) for i, j in pairs])
    for i in range(n):
        graph.add_edge("s", (0, i), capacity=supply[i])
        graph.add_edge((0, i), (1, i), capacity=overlap[i])
        graph.add_edge((1, i), "t", capacity=demand[i])
    value, second = nx.maximum_flow(graph, "s", "t")
    own = (first.own + [second[0, i][1, i] for i in range(n)]) // 2  # a mean is seldom basic
    means = {(i, j): (first.transfers.get((i, j), 0) + second[0, i][1, j]) // 2 for i, j in pairs}

    flow = basic(replace(first, own=own, transfers={p: v for p, v in means.items() if v}))
    sent, received = loads(flow)
    assert sum(sent) == value and all(amount > 0 for amount in flow.transfers.values())
    free = nx.MultiGraph([((0, i), (1, j)) for i, j in flow.transfers])
    for i in range(n):
        arcs = ("o", (0, i)), ((0, i), (1, i)), ((1, i), "o")
        amounts, capacities = (sent[i], flow.own[i], received[i]), (supply, overlap, demand)
        for arc, amount, capacity in zip(arcs, amounts, capacities, strict=True):
            assert 0 <= amount <= capacity[i]
            free.add_edges_from([arc] * bool(0 < amount < capacity[i]))
    assert not free or nx.is_forest(free)


def test_amounts_with_huge_coefficients_are_replaced():
    scale, [(zero, one, root)] = encode([Column.of([ROOT * 0, ROOT / ROOT, ROOT])], terms=256)
    supply, demand = np.array([[one, root, zero, zero], [zero, zero, root, one]], object)
    walls = Walls(supply, demand, supply * 0, np.arange(4), np.full(4, 2), np.full(4, 4))
    flow = maximum_flow(walls)
    assert decodable(flow, scale) is flow
    for tiny in 1, 99 * one - 70 * root:  # no small number at all, and (sqrt(2) - 1)**6
        amounts = {(0, 2): one - tiny, (0, 3): tiny, (1, 2): root - one + tiny, (1, 3): one - tiny}
        mended = decodable(replace(flow, transfers=amounts), scale)
        exact = scale.column(np.array(list(mended.transfers.values()), object)).numbers()
        assert sum(exact) == 1 + ROOT and set(exact) <= {1, ROOT, ROOT - 1}
