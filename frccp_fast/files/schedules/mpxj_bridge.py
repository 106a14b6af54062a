"""Other schedulers' formats. MPXJ rewrites them as one that we read, in a process of its own."""

import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from frccp_fast.files.schedules.primavera.reading import read_xer
from frccp_fast.files.schedules.project_xml.reading import read_project_xml
from frccp_fast.files.schedules.source import Schedule
from frccp_fast.support.errors import InputError

_WORKER = Path(__file__).with_name("mpxj_worker.py")
_MOST_SECONDS = 300
_OR_ELSE = "or save it as Project XML or as .xer"


def read_with_mpxj(data: bytes, suffix: str) -> Schedule:
    if find_spec("mpxj") is None or find_spec("jpype") is None:
        kind = "this kind of XML" if suffix == ".xml" else f"a {suffix} file"
        raise InputError(
            f'reading {kind} needs Java and MPXJ: pip install "frccp-fast[mpxj]", {_OR_ELSE}'
        )
    with tempfile.TemporaryDirectory() as folder:
        source, results = Path(folder, f"schedule{suffix}"), Path(folder, "results")
        source.write_bytes(data)
        results.mkdir()
        _run([sys.executable, "-P", str(_WORKER), str(source), str(results)])
        files = sorted(results.iterdir())
        if files[0].suffix == ".xer":
            return read_xer(files[0].read_bytes(), "utf-8")
        return read_project_xml(*(file.read_bytes() for file in files))


def _run(command: list[str]) -> None:
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_MOST_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"MPXJ did not read it in {_MOST_SECONDS} s; save it as XML") from None
    if done.returncode:
        lines = done.stderr.decode(errors="replace").strip().splitlines() or ["MPXJ stopped"]
        raise InputError(f"{lines[-1][:300]}, {_OR_ELSE}")
