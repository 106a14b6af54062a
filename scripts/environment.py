"""What the scripts share: an environment in the checkout. It needs only Python, even an old one."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_OTHER_PYTHONS = ["python3.13", "python3.12", "python3.11", "py -3.13", "py -3.12", "py -3.11"]
_IS_RECENT = "import sys; sys.exit(sys.version_info < (3, 11))"


def python_of(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def activation() -> str:
    return r".venv\Scripts\activate" if sys.platform == "win32" else "source .venv/bin/activate"


def run(*command: object) -> None:
    """Run a command at the top of the checkout, and end with its status if it fails."""
    with subprocess.Popen([str(word) for word in command], cwd=ROOT) as process:
        # Ctrl-C reaches the command too, which knows what to do with it.
        on_ctrl_c = signal.signal(signal.SIGINT, signal.SIG_IGN)
        on_terminate = signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        status = process.wait()
    signal.signal(signal.SIGINT, on_ctrl_c)
    signal.signal(signal.SIGTERM, on_terminate)
    if status:
        sys.exit(128 - status if status < 0 else status)


def install(extra: str = "", *pins: str, folder: Path = ROOT / ".venv") -> Path:
    """Make the environment, install the project if anything changed, and give its Python."""
    python = python_of(folder)
    if not shutil.which("pip.exe" if sys.platform == "win32" else "pip", path=str(python.parent)):
        run(*_recent_python(), "-m", "venv", folder)
    stamp = folder / f"installed-{extra or 'base'}"
    wanted = (ROOT / "pyproject.toml").read_bytes()
    if not stamp.exists() or stamp.read_bytes() != wanted:
        print(f"Installing frccp-fast into {folder.name} ...", file=sys.stderr, flush=True)
        project = f".[{extra}]" if extra else "."
        quietly = "--quiet", "--disable-pip-version-check"
        run(python, "-m", "pip", "install", *quietly, "--editable", project, *pins)
        stamp.write_bytes(wanted)
    return python


def _recent_python() -> "list[str]":
    chosen = os.environ.get("PYTHON")
    candidates = [[chosen]] if chosen else [[sys.executable], *map(str.split, _OTHER_PYTHONS)]
    for command in candidates:
        if shutil.which(command[0]):
            probe = subprocess.run([*command, "-c", _IS_RECENT], capture_output=True)
            if probe.returncode == 0:
                return command
    sys.exit("Python 3.11 or later is needed; install it, or name it in PYTHON.")
