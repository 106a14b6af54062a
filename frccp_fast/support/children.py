"""Child processes of our own, which talk to their parent through pipes and end with it."""

import os
import signal
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, BinaryIO

_CREATE_NO_WINDOW = 0x08000000


def start_child(
    module: str, variables: Mapping[str, str] | None = None, stderr: int | None = None
) -> subprocess.Popen[bytes]:
    """Run the module in a fresh interpreter, which finds what this one finds.

    It is apart from the terminal, since Ctrl-C is the parent's to handle.
    """
    home = str(Path(__file__).parents[2])
    search_path = [str(entry) for entry in sys.path if entry]
    if home not in search_path:
        search_path.insert(0, home)
    is_windows = sys.platform == "win32"
    apart: Any = {"creationflags": _CREATE_NO_WINDOW} if is_windows else {"start_new_session": True}
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=stderr,
        env={**os.environ, **(variables or {}), "PYTHONPATH": os.pathsep.join(search_path)},
        **apart,
    )


def pipes_to_parent() -> tuple[BinaryIO, BinaryIO]:
    """In the child: the pipes to read and write, moved off the standard streams.

    What a library prints is no message. And on Windows a library looks at standard input while it
    loads, which hangs for as long as another thread waits on that pipe (numpy's issue 24290).
    """
    # A job scheduler sends this to every process. The parent decides what is still to be done.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(2 if sys.stderr else nowhere, 1)
    return incoming, outgoing
