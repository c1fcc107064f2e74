from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from app.compute.samples.packing import pack
from app.compute.samples.ties import has_heavy_ties
from app.schemas.sample import Sample

rows = st.tuples(st.integers(1, 60), st.sampled_from([1, 1, 1, 1, 1, 3]))


def by_counting(lot):
    tied = Counter(value for value, count in lot for _ in range(count)).values()
    units = sum(tied)
    pairs = sum(count * (count - 1) for count in tied)
    return pairs >= 0.05 * units * (units - 1) and units - len(tied) >= max(units / 4, 2)


@given(st.lists(st.lists(rows, max_size=30), min_size=1, max_size=12))
def test_heavy_ties_are_those_found_by_counting(lots):
    samples = [
        Sample(failures=[v for v, _ in lot], failure_counts=[c for _, c in lot], suspensions=[1])
        for lot in lots
    ]
    assert has_heavy_ties(pack(samples)[0].failures).tolist() == list(map(by_counting, lots))


def test_a_short_tied_lot_is_found_beside_a_very_long_one():
    lists = [[5, 5, 7, 7], *[[1, 2]] * 8, np.arange(10.0, 500).tolist()]
    lots, _ = pack([Sample(failures=values) for values in lists])
    assert has_heavy_ties(lots.failures).tolist() == [True] + [False] * 9
