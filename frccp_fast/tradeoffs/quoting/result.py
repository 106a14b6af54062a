"""What `quote` returns."""

from typing import TYPE_CHECKING

from frccp_fast.model.calendar import DateLike
from frccp_fast.tradeoffs.quoting.data import QuoteData
from frccp_fast.tradeoffs.quoting.text import quote_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Quote(QuoteData):
    """`{deadline: result}` for the dates that are possible, in order."""

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        lateness_price: float | None = None,
        due: int | DateLike | None = None,
    ) -> "Axes":
        """Extra cost and robustness against the date."""
        from frccp_fast.tradeoffs.quoting.plot import plot_quote

        return plot_quote(self, ax, lateness_price, due)

    def __repr__(self) -> str:
        return f"<Quote for {self.project!r}: {len(self)} dates, {len(self.impossible)} impossible>"

    def __str__(self) -> str:
        return quote_text(self)
