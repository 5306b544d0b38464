"""The files that `evaluate --curves` and `--plot` write."""

from pathlib import Path

import numpy as np
import pandas as pd

from localpath.commands import Evaluated
from localpath.evaluation.curves import at_recalls
from localpath.files import write_csv
from localpath.reporting.curve_plots import curves_figure
from localpath.reporting.style import save, use_style
from localpath.reporting.weighting_plots import weighting_figure


def draw(evaluated: list[Evaluated], curves: Path | None, plot: Path | None) -> None:
    use_style()
    if curves and curves.suffix == ".csv":
        corners = pd.concat(pd.DataFrame(own) for each in evaluated for own in each.curves())
        write_csv(curves, corners.to_dict("records"))
    elif curves:
        recalls = np.linspace(0, 1, 2001)[1:]
        frames = (
            pd.DataFrame(at_recalls(own, recalls)).assign(index=each.heading, dataset="")
            for each in evaluated
            for own in each.curves()
        )
        save(curves_figure(pd.concat(frames)), curves.stem, [curves])
    if plot:
        frames = (
            pd.DataFrame(own.sweep.rows()).assign(index=own.heading, dataset="")
            for own in evaluated
        )
        save(weighting_figure(pd.concat(frames)), plot.stem, [plot])
