"""What Windows needs, as far as any platform can show it."""

import os
import pickle
import runpy
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest

import frccp_fast as frccp
from frccp_fast.studies.store.database import file_uri
from frccp_fast.support import children
from tests.builders import ROOT, YARD

CHILD = """
import os, pickle, stat
from frccp_fast.support.children import pipes_to_parent
incoming, outgoing = pipes_to_parent()
print("a library's chatter", flush=True)
pickle.dump((pickle.load(incoming), stat.S_ISFIFO(os.fstat(0).st_mode)), outgoing)
outgoing.flush()
"""


@pytest.mark.skipif(not (ROOT / ".git").exists() or not shutil.which("git"), reason="needs git")
def test_a_clone_without_links_and_with_crlf_finds_its_kernels(tmp_path):
    windows = "-c", "core.autocrlf=true", "-c", "core.symlinks=false"
    export = "checkout-index", "--all", f"--prefix={tmp_path.as_posix()}/"
    subprocess.run(["git", *windows, *export], cwd=ROOT, check=True)
    assert (tmp_path / "frccp_fast" / "kernels").is_file()
    for script in (*tmp_path.glob("scripts/*"), tmp_path / "README.md"):
        assert b"\r" not in script.read_bytes()
    program = "import frccp_fast.kernels.layout as found; print(found.__file__)"
    found = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert (tmp_path / "kernels" / "layout.py").samefile(found.strip())


@pytest.mark.parametrize(("script", "module"), [("test", "pytest"), ("demo", "frccp_fast")])
def test_the_scripts_need_only_python(script, module, monkeypatch, tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    environment = type(sys)("environment")
    source = tmp_path / "scripts" / "environment.py"
    environment.__file__ = str(source)
    exec(source.read_text("utf-8"), vars(environment))
    commands = []

    def run(*command):
        commands.append(command)
        (tmp_path / ".venv").mkdir(exist_ok=True)

    environment.run = run
    environment._recent_python = lambda: [sys.executable]
    environment.sys = type("Windows", (), {**vars(sys), "platform": "win32"})
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setitem(sys.modules, "environment", environment)
    runpy.run_path(str(tmp_path / "scripts" / script))
    python = environment.ROOT / ".venv" / "Scripts" / "python.exe"
    assert [command[:3] for command in commands[:3]] == [
        (sys.executable, "-m", "venv"),
        (python, "-m", "pip"),
        (python, "-m", module),
    ]


def test_a_child_waits_on_no_standard_stream(tmp_path, monkeypatch):
    (tmp_path / "child.py").write_text(CHILD, "utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    with children.start_child("child", stderr=subprocess.PIPE) as child:
        answer, chatter = child.communicate(pickle.dumps("\r\n\x1a"))
    assert pickle.loads(answer) == ("\r\n\x1a", False)
    assert chatter.strip() == b"a library's chatter"


def test_a_child_on_windows_has_no_console_to_get_ctrl_c_from(monkeypatch):
    monkeypatch.setattr(children.subprocess, "Popen", lambda _, **options: options)
    monkeypatch.setattr(children.sys, "platform", "win32")
    options = children.start_child("child")
    assert (options["creationflags"], "start_new_session" in options) == (0x08000000, False)


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"\\server\share\a b\runs.db"), "file:////server/share/a%20b/runs.db"),
        (PureWindowsPath(r"\\?\UNC\server\share\runs.db"), "file:////server/share/runs.db"),
        (PureWindowsPath(r"C:\Werft\ö#1.db"), "file:///C:/Werft/%C3%B6%231.db"),
        (PureWindowsPath(r"\\?\C:\runs.db"), "file:///C:/runs.db"),
        (PurePosixPath("/a?b%20.db"), "file:///a%3Fb%2520.db"),
    ],
)
def test_a_stores_uri_has_no_authority(path, uri):
    assert file_uri(path) == uri


@pytest.mark.posix
def test_sqlite_opens_the_uri_of_a_unc_path(tmp_path):
    unc = PureWindowsPath(f"/{tmp_path}/runs.db")  # Here two slashes mean one.
    with closing(sqlite3.connect(file_uri(unc), uri=True)) as db:
        db.execute("CREATE TABLE runs (seed)")
    assert (tmp_path / "runs.db").exists()


def test_tables_are_staged_in_no_private_folder(tmp_path, monkeypatch):
    """Windows gives a folder of mode 0o700 permissions that its files keep when they move."""
    modes, make = [], os.mkdir
    monkeypatch.setattr(
        os, "mkdir", lambda path, mode=0o777: (modes.append(mode), make(path, mode))
    )
    frccp.write(frccp.read(YARD), tmp_path / "yard")
    assert len(modes) > 1
    assert set(modes) == {0o777}
    assert {path.suffix for path in (tmp_path / "yard").iterdir()} == {".csv"}
