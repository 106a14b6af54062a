"""A study's instances: found, named, and packed for the store and the workers."""

import glob
import hashlib
import json
import os
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from frccp_fast.files.instance_json import instance_from_dict, instance_to_dict
from frccp_fast.model.instance import Instance
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike, checked_path
from frccp_fast.support.errors import InputError

_PLACE_PARTS = 5


class Source(NamedTuple):
    """An instance under its name in the study. The digest covers all of it but that name."""

    name: str
    digest: str
    packed: bytes
    place: tuple[str, ...] = ()  # the end of its file's path, which tells it from its namesakes

    @classmethod
    def of(cls, name: str, instance: Instance) -> "Source":
        document = instance_to_dict(instance) | {"name": ""}
        digest = hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()
        return cls(name, digest, zlib.compress(json.dumps(document).encode()))


def unpacked(packed: bytes) -> Instance:
    return instance_from_dict(json.loads(zlib.decompress(packed)))


Entry = PathLike | Instance | Source
Instances = Entry | Iterable[Entry] | Mapping[str, Entry]


def find_sources(
    instances: Instances, folder: Path, load: Callable[[Path | Instance], Instance]
) -> list[Source]:
    """Paths and patterns are relative to `folder`. Each source gets a name of its own."""
    if isinstance(instances, Mapping):
        return [
            _source(values.name("an instance's name", name), _only(name, entry, folder), load)
            for name, entry in instances.items()
        ]
    is_single = isinstance(instances, Source) or not values.is_list(instances)
    entries: Any = [instances] if is_single else instances
    found: dict[object, Any] = {}
    for entry in entries:
        for match in _matches(entry, folder):
            found.setdefault(match.resolve() if isinstance(match, Path) else id(match), match)
    matches = list(found.values())
    names = _distinct_names(matches, folder)
    return [_source(name, match, load) for name, match in zip(names, matches, strict=True)]


def _source(name: str, match: Any, load: Callable[[Path | Instance], Instance]) -> Source:
    if isinstance(match, Source):
        return match._replace(name=name)
    parts = match.resolve().parts[1:][-_PLACE_PARTS:] if isinstance(match, Path) else ()
    return Source.of(name, load(match))._replace(place=tuple(map(_storable, parts)))


def _only(name: str, entry: Entry, folder: Path) -> Any:
    matches = _matches(entry, folder)
    if len(matches) > 1:
        raise InputError(f"{name!r} must name one instance, but {len(matches)} files match")
    return matches[0]


def _matches(entry: Entry, folder: Path) -> list[Any]:
    if isinstance(entry, Instance | Source):
        return [entry]
    typed = str(checked_path(entry).expanduser())
    # A file's own name may hold brackets, and a study may have been typed on Windows.
    for pattern in (typed, typed.replace("\\", "/")):
        if os.path.exists(folder / pattern):  # noqa: PTH110 (Path.exists raises on long names)
            return [folder / pattern]
        matches = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
        matches.sort(key=lambda match: Path(match).as_posix())  # the same order on every platform
        # Excel keeps a hidden "~$" file beside each open workbook.
        if paths := [folder / m for m in matches if not Path(m).name.startswith("~$")]:
            return paths
    where = "" if Path(typed).is_absolute() else f" in {folder.resolve()}"
    raise InputError(f"no file matches {os.fspath(entry)!r}{where}")


def _distinct_names(matches: list[Any], folder: Path) -> list[str]:
    """A file's stem; where two share one, their paths; failing that, numbers."""
    names = [m.stem if isinstance(m, Path) else m.name or "instance" for m in matches]
    uses = Counter(names)
    names = [
        _path_name(match, folder) if uses[name] > 1 and isinstance(match, Path) else name
        for name, match in zip(names, matches, strict=True)
    ]
    taken: dict[str, None] = {}
    for name in names:
        candidate, number = name, 1
        while candidate in taken:
            number += 1
            candidate = f"{name} ({number})"
        taken[candidate] = None
    return list(map(_storable, taken))


def _storable(name: str) -> str:
    """A file's name need not be valid Unicode; the store's text must be."""
    return name.encode(errors="backslashreplace").decode()


def _path_name(path: Path, folder: Path) -> str:
    return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()
