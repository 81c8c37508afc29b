import random

from cdevo.report.html.layout import Extent, lay_out


def test_every_edge_gets_a_route_however_many_parts_the_graph_has():
    for seed in range(300):
        pick = random.Random(seed)
        edges = sorted({tuple(sorted(pick.sample(range(20), 2))) for _ in range(18)})
        assert sorted(lay_out([Extent(9, 9, 9)] * 20, edges, 30).routes) == edges
