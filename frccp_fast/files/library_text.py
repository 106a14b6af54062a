"""PSPLIB, Patterson and MPLIB files through `psplib`, with the checks that it leaves out."""

import re
import tempfile
from pathlib import Path
from typing import Any

from frccp_fast.files.text import read_bytes, unicode_encoding
from frccp_fast.support.atomic import blaming
from frccp_fast.support.errors import InputError

LIBRARY_SUFFIXES = {".sm": "PSPLIB", ".rcp": "Patterson", ".rcmp": "MPLIB"}

_END_OF_FILE = "\x1a"  # of DOS, where the oldest of these files were made


def parse_library(path: Path) -> Any:
    """A `psplib.ProjectInstance` whose jobs have one mode each. Errors name the file."""
    library = LIBRARY_SUFFIXES[path.suffix.lower()]
    saved = read_bytes(path)
    # All that counts is ASCII, so a remark in some code page does no harm.
    text = saved.decode(unicode_encoding(saved), "replace")
    text = text.lstrip("\ufeff").rstrip(_END_OF_FILE).replace("\xa0", " ")
    try:
        if not text.strip():
            raise ValueError("it is empty")
        data = _parsed(path, saved, text.encode("ascii", "replace"), library)
        if any(len(activity.modes) != 1 for activity in data.activities):
            raise ValueError("its jobs have several modes, and only one can be planned")
        if library == "PSPLIB":
            _complete_psplib(data, text)
        else:
            _check_all_was_read(data, text, library)
    except InputError:
        raise
    except ValueError as error:
        cause = re.sub(r"invalid literal .*?: (.*)", r"\1 is not a whole number", str(error))
        cause = re.sub(r".* values to unpack.*|zip\(\).*", "a line has the wrong length", cause)
    except KeyError as error:
        cause = f"the successor {error} does not exist"
    except (IndexError, StopIteration):
        cause = "it ends too soon, or a line does"
    except AssertionError:
        cause = "a job lists more or fewer successors than it announces"
    else:
        return data
    raise InputError(f"{path}: not a valid {library} file: {cause}")


def _parsed(path: Path, saved: bytes, plain: bytes, library: str) -> Any:
    import psplib

    if path.is_file() and plain == saved:
        return psplib.parse(path, library.lower())
    # The parsers take only a path, and know nothing of byte-order marks.
    with blaming(path, "cannot be decoded"), tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, "copy")).write_bytes(plain)
        return psplib.parse(copy, library.lower())


def _check_all_was_read(data: Any, text: str, library: str) -> None:
    resources = len(data.resources)
    if any(len(activity.modes[0].demands) != resources for activity in data.activities):
        raise ValueError(f"it has {resources} capacities, but another number of resources")
    expected = 2 + resources + sum(2 + resources + len(a.successors) for a in data.activities)
    if library == "MPLIB":
        expected += (2 + resources) * len(data.projects)
    if (found := len(text.split())) != expected:
        raise ValueError(f"it has {found:,} numbers, where its counts announce {expected:,}")


def _complete_psplib(data: Any, text: str) -> None:
    """`psplib` trusts the order and length of rows, and skips the release date."""
    links, requests = _rows(text, "PRECEDENCE RELATIONS"), _rows(text, "REQUESTS/DURATIONS")
    if not len(links) == len(requests) == len(data.activities):
        raise ValueError(f"it has precedences for {len(links)} jobs, durations for {len(requests)}")
    for job, (link, request) in enumerate(zip(links, requests, strict=True), 1):
        if link[0] != job or request[0] != job:
            raise ValueError(f"job {job} is missing or out of order")
        if link[2] != sum(map(bool, link[3:])):
            raise ValueError(f"job {job} lists more or fewer successors than it announces")
        if len(request) != 3 + len(data.resources):
            raise ValueError(f"job {job} needs a duration and {len(data.resources)} demands")
    projects = _rows(text, "PROJECT INFORMATION")
    if len(projects) > 1:
        raise ValueError("it has several projects; give those as an MPLIB file")
    if projects:
        data.projects[0].release_date = projects[0][2]


def _rows(text: str, title: str) -> list[list[int]]:
    """The rows of numbers between a title and the next line of stars."""
    lines = text.partition(title)[2].partition("***")[0].splitlines()
    return [[*map(int, line.split())] for line in lines if line.strip()[:1].isdigit()]
