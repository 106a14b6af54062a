"""The examples in the README and the docs run, and their links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.builders import ROOT

PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("bench/*.md")])
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def as_script(markdown):
    """A page's Python blocks and `frccp` commands as one program, with the same line numbers."""
    script, language, indent, command = [], None, 0, ""
    for line in markdown.splitlines():
        code = ""
        if fence := re.match(r"( *)```(\w*)", line):
            indent, language = len(fence[1]), fence[2] if language is None else None
        elif language == "python":
            code = line[indent:]
        elif language == "sh" and (command or line[indent:].startswith("frccp ")):
            command += line.removesuffix("\\")  # on one line, which Windows' shell takes too
            if not line.endswith("\\"):
                # A spawned worker imports the script again, and must not repeat the commands.
                run = f"__import__('subprocess').run({command!r}, shell=True, check=True)"
                code, command = f"if __name__ == '__main__': {run}", ""
        script.append(code)
    return "\n".join(script)


def run_examples(markdown, folder):
    shutil.copytree(ROOT / "examples", folder / "examples")
    (tools := folder / ".bin").mkdir()
    (tools / "frccp").write_text(f'#!/bin/sh\nexec "{sys.executable}" -m frccp_fast "$@"\n')
    (tools / "frccp").chmod(0o755)
    (tools / "frccp.bat").write_text(f'@"{sys.executable}" -m frccp_fast %*\n')
    (folder / "page.py").write_text(as_script(markdown), encoding="utf-8")
    path = f"{tools}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        [sys.executable, "page.py"],
        cwd=folder,
        env={**os.environ, "PATH": path, "MPLBACKEND": "agg"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=900,
    )


@each_page
def test_examples_run(page, tmp_path):
    done = run_examples(page.read_text(encoding="utf-8"), tmp_path)
    assert done.returncode == 0, done.stderr


@each_page
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!\w+:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(
    ("markdown", "symptom"),
    [
        ("```python\nx = 1\n```\ntext\n```python\nassert x == 2\n```", "line 6"),
        ("```sh\nls\nfrccp solve \\\n  --no-such-flag\n```", "No such option"),
    ],
)
def test_a_broken_example_is_caught(markdown, symptom, tmp_path):
    done = run_examples(markdown, tmp_path)
    assert done.returncode == 1
    assert symptom in done.stderr
