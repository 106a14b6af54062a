"""Schedules of Primavera P6 and Microsoft Project.

A reader (`primavera`, `project_xml`, `mpxj_bridge`) makes a `source.Schedule`, and `conversion`
makes an instance of that. This file stays light, since every `read` asks it first.
"""

from pathlib import Path

PROJECT_XML = ".xml"
_MPXJ_SUFFIXES = (
    *(".mpp", ".mpt", ".mpx", ".pmxml", ".pp", ".gan", ".pod", ".planner"),
    *(".prx", ".stx", ".fts", ".sp", ".ppx", ".pep", ".cdpx", ".cdpz", ".sdef", ".gnt"),
)
_SUFFIXES = (".xer", PROJECT_XML, ".mspdi", *_MPXJ_SUFFIXES)


def is_schedule(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES and not path.is_dir()
