import numpy as np
import pytest

from life2_tui.engine import Cycles
from life2_tui.engine.counting.cycles import counted_cycles
from life2_tui.engine.counting.pooling import CyclePool, without_negatives


@pytest.mark.parametrize("slope", [3, 10, 14])
def test_a_pool_keeps_the_damage_in_little_room(slope):
    random, pool, damage = np.random.default_rng(1), CyclePool(0.0), 0.0
    for _ in range(100):
        ranges = random.rayleigh(size=2000)
        pool.add(Cycles(0 * ranges, ranges, 0 * ranges + 0.5))
        damage += (ranges**slope).sum() / 2
    _, ranges, counts = pool.columns()
    assert ranges.size < 2000
    assert (counts.sum(), counts @ ranges**slope) == pytest.approx((1e5, damage), rel=2e-4)


def test_cycles_that_are_taken_out_leave_no_negative_count():
    pool = CyclePool(1.0)
    pool.add(Cycles([0, 0, 5, 0], [1, 2, 2, 8], [4, 1, 3, 1]))
    pool.add(counted_cycles(np.zeros(1), np.array([2.0]), np.array([-2.0])))
    cycles = without_negatives(pool.columns())
    assert np.transpose([cycles.mean, cycles.range, cycles.count]).tolist() == [
        [0, 1, 3],
        [5, 2, 3],
        [0, 8, 1],
    ]
