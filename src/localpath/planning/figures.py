"""What the rules need to know of the figures in the catalogue."""

import hashlib
import re
from typing import Any

from snakemake.io import report

from localpath.experiments.catalogue import FIGURES, Figure, Need, Section, Setting
from localpath.experiments.paper.names import PAPER_SPECS
from localpath.planning.code_versions import drawing
from localpath.planning.study import Study
from localpath.study.config.indices import (
    compared_indices,
    display_names,
    leading_metric,
    sweeps_a_parameter,
)
from localpath.study.config.schema import figure_formats
from localpath.support.files import write_text
from localpath.support.locations import STATE_FOLDER

_BY_NAME = {figure.name: figure for figure in FIGURES}


class Figures:
    def __init__(self, study: Study) -> None:
        self._study = study
        indices = compared_indices(study.config)
        has_networks = study.runs("networks")
        sweeps_weights = any(dataset.sweeps_weights for dataset in study.datasets.values())
        self._has: dict[Need | None, bool] = {
            None: True,
            "networks": has_networks,
            "model": study.runs("model"),
            "timing": study.runs("timing"),
            "the paper's networks": bool(study.paper_datasets),
            "several weightings": has_networks and sweeps_weights,
            "several indices": len(indices) > 1,
            "the paper's indices": set(PAPER_SPECS) <= set(indices),
            "a swept parameter": any(map(sweeps_a_parameter, indices.values())),
            "a varied model": any(entry.varies_the_model for entry in study.collections),
        }

    def of_target(self, target: str) -> list[str]:
        """The names of its figures, without those that would have nothing to show."""
        return [f.name for f in FIGURES if f.target == target and self._has[f.needs]]

    def of_section(self, section: Section) -> list[str]:
        return [f.name for f in FIGURES if f.section == section and self._has[f.needs]]

    def results(self, *names: str) -> list[str]:
        """The files that these figures read."""
        files: list[str] = []
        for name in names:
            files += _BY_NAME[name].results
        return [self._study.result(file) for file in dict.fromkeys(files)]

    def drawings(self, *names: str) -> dict[str, Any]:
        """For scripts/draw.py: each figure's function, arguments and version."""
        drawings = {}
        for name in names:
            figure = _BY_NAME[name]
            settings = {key: self._setting(figure, key) for key in figure.settings}
            function = f"localpath.experiments.{figure.function}"
            drawings[name] = drawing(function, **figure.arguments, **settings)
            if figure.needs not in ("model", "timing"):  # Those show no dataset.
                drawings[name]["dataset_labels"] = self._study.dataset_labels
        return drawings

    def outputs(self, *names: str) -> list[str]:
        """Each figure in the formats of the config, and as the picture that the reports show."""
        outputs = self._study.figure_files(*names)
        for name, picture in zip(names, self._study.pictures(*names)):
            figure = _BY_NAME[name]
            outputs.append(in_report(picture, "Figures", f"{figure.title}. {figure.caption}"))
        return outputs

    @staticmethod
    def drawing_of_predictions(wildcards: Any) -> dict[str, Any]:
        """Each dataset has such a picture, so it is no figure of the catalogue."""
        function = "localpath.reporting.network_plots:prediction_figure"
        return {wildcards.dataset: drawing(function, key=wildcards.dataset)}

    # For the rule `draw_other_format`.

    def results_of_job(self, wildcards: Any) -> list[str]:
        return self.results(wildcards.figure)

    def drawing_of_job(self, wildcards: Any) -> dict[str, Any]:
        return self.drawings(wildcards.figure)

    @property
    def any_name(self) -> str:
        """The pattern of a wildcard that stands for a figure."""
        return "|".join(_BY_NAME)

    @property
    def any_other_format(self) -> str:
        listed = self._study.config["figures"]["formats"]
        return "|".join(suffix for suffix in figure_formats() if suffix not in listed) or "(?!)"

    def _setting(self, figure: Figure, key: Setting) -> Any:
        config = self._study.config
        if key == "points":
            return self._study.model_points(figure.arguments["axis"])
        if key == "labels":
            return display_names(config)
        if key == "metric":
            return leading_metric(config)
        return config["compare"]["metrics"]


def in_report(path: str, category: str, caption: str) -> str:
    """An output that `snakemake --report` shows. Snakemake takes a caption only from a file."""
    file = STATE_FOLDER / "captions" / f"{hashlib.sha256(caption.encode()).hexdigest()[:16]}.rst"
    if not file.is_file():
        write_text(file, re.sub(r"[*_`|]", r"\\\g<0>", caption) + "\n")
    return report(path, caption=str(file.resolve()), category=category)
