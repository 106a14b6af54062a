"""Stands in for the link `frccp_fast/kernels` in a clone that has no symbolic links, as on Windows.

Python prefers a package to a module of its name, so with the link, or once installed, this is idle.
"""

from pathlib import Path

__path__ = [str(Path(__file__).resolve().parents[1] / "kernels")]
