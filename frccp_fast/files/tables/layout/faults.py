"""Collect what is wrong with some tables, so that one message lists it all."""

from frccp_fast.support.errors import InputError, InputWarning, issue

MOST_FAULTS = 500


class TooManyFaults(Exception):
    """Ends the reading. It is no InputError, so that nothing takes it for one more fault."""


class Faults:
    def __init__(self) -> None:
        self._found: dict[str, list[tuple[int, str]]] = {}
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def add(self, place: str, cause: object, row: int = 0, column: str = "") -> None:
        self._found.setdefault(place, []).append((row, f"{located(place, row, column)}: {cause}"))
        self._count += 1
        if self._count >= MOST_FAULTS:
            raise TooManyFaults

    def lie_in(self, place: str) -> bool:
        return place in self._found

    def lines(self) -> list[str]:
        """All faults, table by table and row by row."""
        return [
            line
            for found in self._found.values()
            for _, line in sorted(found, key=lambda fault: fault[0])
        ]

    def error(self) -> InputError:
        if len(lines := self.lines()) == 1:
            return InputError(lines[0])
        count = f"{'at least ' if len(lines) >= MOST_FAULTS else ''}{len(lines)}"
        return InputError("\n  ".join([f"the tables have {count} faults:", *lines]))


def located(place: str, row: int = 0, column: str = "") -> str:
    return place + (f", row {row}" if row else "") + (f", column {column}" if column else "")


def column_letters(number: int) -> str:
    """A for 1, as a spreadsheet labels its columns."""
    before, last = divmod(number - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


def warn(place: str, message: str) -> None:
    issue(InputWarning(f"{place}: {message}"))
