"""Replacing a file."""

import pytest

from life2_tui.base.writing import write_atomically


@pytest.fixture
def path(tmp_path):
    (tmp_path / "report.html").write_bytes(b"old")
    return tmp_path / "report.html"


def test_a_file_keeps_its_mode(path):
    path.chmod(0o600)
    mode = path.stat().st_mode
    write_atomically(path, b"new")
    assert (path.read_bytes(), path.stat().st_mode) == (b"new", mode)


def test_a_read_only_file_is_refused(path):
    path.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only"):
        write_atomically(path, b"new")
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"old", [path])
