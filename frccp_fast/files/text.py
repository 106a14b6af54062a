"""Bytes and text from a user's file."""

import codecs
import os

from frccp_fast.model.limits import MAX_FILE_BYTES
from frccp_fast.support.atomic import PathLike, blaming, checked_path
from frccp_fast.support.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 1 << 24


def read_bytes(path: PathLike, most: int | None = None) -> bytes:
    """The whole file, which may be a pipe. Errors name the file."""
    data, most = bytearray(), most or MAX_FILE_BYTES
    with blaming(path, "cannot be read"), checked_path(path).open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        while max(size, len(data)) <= most:
            if not (chunk := file.read(_CHUNK)):
                return bytes(data)
            data += chunk
    raise InputError(f"{path}: the file is larger than the limit of {most:,} bytes")


def unicode_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark or the zero bytes of UTF-16 reveal, else UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"


def read_text(path: PathLike) -> str:
    """The text of a UTF-8, UTF-16 or UTF-32 file, without its mark. Errors name the file."""
    data = read_bytes(path)
    encoding = unicode_encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{path}: line {line} is not valid {encoding.upper()} text; save the file as UTF-8"
        ) from None
