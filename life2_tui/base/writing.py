"""Writing a file so that a crash or a full disk leaves either the old contents or the new."""

import contextlib
import errno
import os
import shutil
import time
from pathlib import Path


def require_writable(path: Path) -> None:
    """A rename would replace a read-only file, since it asks only for the right to the folder."""
    if path.exists() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "it is read-only", str(path))


def write_atomically(path: Path, data: bytes) -> None:
    """Write a temporary file beside `path`, flush it to the disk, and rename it."""
    require_writable(path)
    temporary = path.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as stream:
            with contextlib.suppress(OSError):  # the file may be new, or its disk have no modes
                shutil.copymode(path, temporary)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        for pause in (0.02, 0.1, 0.3, 0.6, 1.0):  # Windows refuses while a scanner has it open
            with contextlib.suppress(PermissionError):
                temporary.replace(path)
                break
            time.sleep(pause)
        else:
            temporary.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink(missing_ok=True)
    # The rename itself lasts only once its folder is flushed. Windows cannot open a folder.
    with contextlib.suppress(OSError):
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
