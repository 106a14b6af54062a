"""What the analysis found."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from frccp_fast.studies.analysis.data import AnalysisData
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import unknown

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True)
class Analysis(AnalysisData):
    """`effects` and `best` each go straight into a `pandas.DataFrame`."""

    def plot_effects(self, ax: "Axes | None" = None) -> "Axes":
        """The largest effects with their intervals."""
        from frccp_fast.studies.analysis import charts

        return charts.plot_effects(self, ax)

    def plot_factor(self, factor: str, by: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """The mean response at each level; with `by`, a line for each level of a second factor."""
        for name in filter(None, (factor, by)):
            if name not in self.factors:
                raise unknown("factor", name, self.factors)
        from frccp_fast.studies.analysis import charts

        return charts.plot_factor(self, factor, by, ax)

    def write_plots(self, folder: PathLike) -> list[Path]:
        """effects.png, factors.png and, if there are any, interactions.png."""
        from frccp_fast.studies.analysis import charts

        return charts.write_plots(self, folder)
