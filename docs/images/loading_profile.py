"""Draw the README's picture of the yard: `python docs/images/loading_profile.py`."""

from pathlib import Path

from PIL import Image

import frccp_fast as frccp
from frccp_fast.reports.charts.style import save_figure

HERE = Path(__file__).resolve().parent
PICTURE = HERE / "loading-profile.png"


def main() -> None:
    yard = frccp.read(HERE.parent.parent / "examples" / "yard.json")
    plan = frccp.solve(yard, method="milp", time_limit=60).plan
    save_figure(frccp.plot_loading(frccp.report(yard, plan), "steel"), PICTURE, dpi=130)
    # A palette of colours keeps the file small.
    with Image.open(PICTURE) as picture:
        picture.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(
            PICTURE, optimize=True
        )


if __name__ == "__main__":
    main()
