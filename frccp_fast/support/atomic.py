"""Write a file whole or not at all."""

import os
import reprlib
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from frccp_fast.support.errors import InputError

PathLike = str | os.PathLike[str]

_STANDARD_STREAMS = {"/dev/stdout": 1, "/dev/fd/1": 1, "/dev/stderr": 2, "/dev/fd/2": 2}


def checked_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in str(path):
        raise InputError(f"expected the path of a file, not {reprlib.repr(path)}")
    with blaming(path, "cannot be used"):
        Path(path).exists()  # Fails on a name that is too long, or behind a closed folder.
    return Path(path)


@contextmanager
def blaming(path: object, failure: str) -> Iterator[None]:
    """Turn the system's errors into input errors that name the path."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: {failure}: {error.strerror or error}") from error


def is_standard_output(path: PathLike) -> bool:
    return _STANDARD_STREAMS.get(str(path)) == 1


def is_stream(path: PathLike) -> bool:
    """Whether it is a device or a pipe, which must be written into and never replaced."""
    return str(path) in _STANDARD_STREAMS or Path(path).is_char_device() or Path(path).is_fifo()


def check_not_input(path: PathLike, inputs: Iterable[PathLike | None]) -> None:
    for source in filter(None, inputs):
        with suppress(OSError):
            if Path(path).samefile(source) and not is_stream(path):
                raise InputError(f"{path}: this would overwrite the input; choose another name")


def check_writable(path: PathLike, inputs: Iterable[PathLike | None] = ()) -> None:
    """Refuse now what could not be written after a long run, or would destroy one of `inputs`."""
    if is_stream(checked_path(path)):
        return
    check_not_input(path, inputs)
    with blaming(path, "cannot be written"):
        probe = _scratch_beside(_target(path))
        probe.touch()
        probe.unlink()


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path with the same suffix; it takes the place of `path` on success.

    A link keeps pointing where it did, and a file that is replaced keeps its permissions.
    """
    with blaming(path, "cannot be written"):
        if is_stream(checked_path(path)):
            with tempfile.TemporaryDirectory() as folder:
                yield (scratch := Path(folder, Path(path).name))
                with scratch.open("rb") as source, _opened_stream(path) as stream:
                    shutil.copyfileobj(source, stream)
            return
        target = _target(path)
        scratch = _scratch_beside(target)
        try:
            yield scratch
            with scratch.open("rb+") as file:
                os.fsync(file.fileno())
            with suppress(OSError):  # A new file, or a disk without permissions.
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            with suppress(OSError):
                scratch.unlink()


def write_text(path: PathLike, text: str) -> None:
    data = text.encode("utf-8", "backslashreplace")
    if is_stream(checked_path(path)):
        with blaming(path, "cannot be written"), _opened_stream(path) as stream:
            stream.write(data)
    else:
        with replacing(path) as scratch:
            scratch.write_bytes(data)


def _target(path: PathLike) -> Path:
    target = Path(os.path.realpath(path))
    if target.is_dir() or str(path).endswith(("/", os.sep)):
        raise InputError(f"{path}: this is a folder; name a file in it")
    if not target.parent.is_dir():
        raise InputError(f"{path}: there is no folder {target.parent}; make it first")
    # Renaming would get past the file's own protection.
    if target.exists() and not (target.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise InputError(f"{path}: the file is read-only; choose another name")
    return target


def _scratch_beside(target: Path) -> Path:
    return target.with_name(f".{os.urandom(6).hex()}{target.suffix}")


def _opened_stream(path: PathLike) -> BinaryIO:
    if str(path) not in _STANDARD_STREAMS:
        return Path(path).open("wb")
    # Opening it by name would truncate a file that the shell appends to.
    sys.stdout.flush()
    return os.fdopen(_STANDARD_STREAMS[str(path)], "wb", closefd=False)
