"""The table of times and ratios that ends the speed benchmark."""

# A ratio's heading, and the columns whose times it divides.
RATIOS = {
    "NumPy / ours": ("NumPy", "ours"),
    "ours / reading": ("ours", "reading"),
    "keys / dense": ("keys", "dense"),
    "dense / packed": ("dense", "packed"),
    "full / delta": ("full score", "delta"),
    "speed-up": ("1 thread", "2 threads"),
}
RATES = {"Proposals, 1 thread"}


def summary_lines(tables):
    """From seconds by table, row and column."""
    for title, rows in tables.items():
        cells = {name: _cells(seconds, title in RATES) for name, seconds in rows.items()}
        headings = list(dict.fromkeys(heading for row in cells.values() for heading in row))
        yield ""
        yield _line(title, headings)
        for name, row in cells.items():
            yield _line(f"  {name}", [row.get(heading, "") for heading in headings])


def _cells(seconds, as_rate):
    cells = {
        column: f"{1e-6 / time:.2f} M/s" if as_rate else _duration(time)
        for column, time in seconds.items()
    }
    for heading, (above, below) in RATIOS.items():
        if above in seconds and below in seconds:
            cells[heading] = f"{seconds[above] / seconds[below]:.2f}x"
    return cells


def _duration(seconds):
    for unit, size in ("s", 1), ("ms", 1e-3), ("us", 1e-6):
        if seconds >= size:
            return f"{seconds / size:.2f} {unit}"
    return f"{seconds * 1e9:.0f} ns"


def _line(name, cells):
    return f"{name:<40}" + "".join(f"{cell:>16}" for cell in cells)
