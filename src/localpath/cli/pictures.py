"""The files that `evaluate --curves` and `--plot` write."""

from pathlib import Path

import numpy as np
import pandas as pd

from localpath.commands import curves_of
from localpath.evaluation.curves import at_recalls
from localpath.evaluation.sweeps import Sweep
from localpath.files import write_csv
from localpath.reporting.curve_plots import curves_figure
from localpath.reporting.style import save, use_style
from localpath.reporting.weighting_plots import weighting_figure


def draw(sweeps: dict[str, Sweep], curves: Path | None, plot: Path | None) -> None:
    use_style()
    if curves and curves.suffix == ".csv":
        write_csv(curves, pd.concat(map(pd.DataFrame, curves_of(sweeps))).to_dict("records"))
    elif curves:
        recalls = np.linspace(0, 1, 2001)[1:]
        frames = (
            pd.DataFrame(at_recalls(own, recalls)).assign(index=own["index"][0], dataset="")
            for own in curves_of(sweeps)
        )
        save(curves_figure(pd.concat(frames)), curves.stem, [curves])
    if plot:
        frames = (
            pd.DataFrame(sweep.rows()).assign(index=heading, dataset="")
            for heading, sweep in sweeps.items()
        )
        save(weighting_figure(pd.concat(frames)), plot.stem, [plot])
