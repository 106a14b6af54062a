"""Names that are unique, also to a spreadsheet that ignores case and spacing."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)

_UNPRINTABLE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


def unique_names(wanted: Mapping[Key, tuple[str, str]], blank: str) -> dict[Key, str]:
    """Each key has a name and a mark, such as its row. A repeated name is followed by its mark."""
    plain = {key: _UNPRINTABLE.sub(" ", name).strip() or blank for key, (name, _) in wanted.items()}
    counts = Counter(name.casefold() for name in plain.values())
    taken = {name for name, count in counts.items() if count == 1}
    tries: Counter[str] = Counter()
    names = {}
    for key, name in plain.items():
        if counts[folded := name.casefold()] > 1:
            mark = _UNPRINTABLE.sub("", wanted[key][1])
            while not mark or f"{folded} #{mark.casefold()}" in taken:
                tries[folded] += 1
                mark = str(tries[folded])
            name = f"{name} #{mark}"
            taken.add(name.casefold())
        names[key] = name
    return names
