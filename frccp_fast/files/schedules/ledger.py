"""What became of a schedule's tasks, links and hours, and what was assumed."""

from collections import Counter, defaultdict

_EXAMPLES = 3


class Ledger:
    def __init__(self) -> None:
        self.hours: Counter[str] = Counter()  # those that are not planned, by where they went
        self.links: dict[str, list[str]] = defaultdict(list)  # likewise
        self.remarks: dict[str, list[str]] = defaultdict(list)  # the names that each concerns
        self.assumed: list[str] = []

    def leave_hours(self, reason: str, hours: float) -> None:
        if hours:
            self.hours[reason] += hours  # type: ignore[assignment]

    def leave_link(self, reason: str, link: object) -> None:
        self.links[reason].append(str(link))

    def remark(self, text: str, name: str) -> None:
        self.remarks[text].append(name)


def some(names: list[str]) -> str:
    """The first few, and how many more there are."""
    more = f" and {len(names) - _EXAMPLES:,} more" if len(names) > _EXAMPLES else ""
    return ", ".join(map(repr, names[:_EXAMPLES])) + more


def figure(number: float) -> str:
    return f"{number:,.2f}".rstrip("0").rstrip(".")
