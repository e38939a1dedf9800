"""Replacing a file."""

import errno
import os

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


def hold_open(monkeypatch, seconds):
    """As a virus scanner on Windows does, for this much of the time that is slept."""
    pauses, replace = [], os.replace

    def refusing(source, target):
        if sum(pauses) < seconds:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr("os.replace", refusing)
    monkeypatch.setattr("time.sleep", pauses.append)


@pytest.mark.parametrize("seconds", [0.01, 2])
def test_it_waits_for_a_scanner(path, monkeypatch, seconds):
    hold_open(monkeypatch, seconds)
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"


def test_it_gives_up_on_a_file_that_stays_open(path, monkeypatch):
    hold_open(monkeypatch, 10)
    with pytest.raises(PermissionError, match=r"report\.html"):
        write_atomically(path, b"new")
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"old", [path])
