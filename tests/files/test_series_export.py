import numpy as np
import pytest

from life2_tui.engine import Cancelled
from life2_tui.files.exports import write_series

VALUES = np.arange(25_001.0)


def test_a_long_series_has_every_sample_at_its_time(tmp_path):
    write_series(tmp_path / "a.csv", VALUES, 0.5, "Stress", lambda done: None)
    rows = np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1)
    assert np.array_equal(rows, np.column_stack([VALUES / 2, VALUES]))


@pytest.mark.parametrize("name, latest", [("a.csv", 0.5), ("a.npy", 1)])
def test_a_cancelled_export_ends_soon_and_keeps_the_old_file(tmp_path, name, latest):
    def step(done):
        if done:
            raise Cancelled(done)

    (tmp_path / name).write_text("old")
    with pytest.raises(Cancelled) as ended:
        write_series(tmp_path / name, VALUES, 0.5, "Stress", step)
    assert ((tmp_path / name).read_text(), ended.value.args[0] <= latest) == ("old", True)
