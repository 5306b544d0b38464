"""The files that `evaluate --curves` and `--plot` write."""

from pathlib import Path

import numpy as np
import pandas as pd

from localpath.commands import list_curves
from localpath.evaluation.curves import curve_at_recalls
from localpath.evaluation.summaries import summarise_sweep
from localpath.evaluation.sweeps import Sweep
from localpath.files import write_csv
from localpath.reporting.curve_plots import curves_figure
from localpath.reporting.group_plots import groups_figure
from localpath.reporting.style import save_figure, use_style
from localpath.reporting.weighting_plots import weighting_figure

_RECALLS = np.linspace(0, 1, 2001)[1:]


def save_curves(sweeps: dict[str, Sweep], path: Path) -> None:
    """A CSV file gets the exact corners, and a picture the mean over the realisations."""
    curves = list_curves(sweeps)
    if path.suffix == ".csv":
        write_csv(path, pd.concat(map(pd.DataFrame, curves)).to_dict("records"))
        return
    frames = []
    for corners in curves:
        points = pd.DataFrame(curve_at_recalls(corners, _RECALLS))
        frames.append(points.assign(index=corners["index"][0], dataset=""))
    use_style()
    save_figure(curves_figure(pd.concat(frames)), path.stem, [path])


def save_weighting_plot(sweeps: dict[str, Sweep], path: Path) -> None:
    frames = []
    for heading, sweep in sweeps.items():
        frames.append(pd.DataFrame(sweep.all_rows()).assign(index=heading, dataset=""))
    use_style()
    save_figure(weighting_figure(pd.concat(frames)), path.stem, [path])


def save_groups_plot(sweeps: dict[str, Sweep], by: str, path: Path) -> None:
    frames = []
    for heading, sweep in sweeps.items():
        frames.append(pd.DataFrame(summarise_sweep(sweep)).assign(index=heading))
    use_style()
    save_figure(groups_figure(pd.concat(frames), by), path.stem, [path])
