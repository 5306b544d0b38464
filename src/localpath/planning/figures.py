"""What the rules need to know of the figures in the catalogue."""

from typing import Any

from localpath.experiments.catalogue import FIGURES, Need, Section
from localpath.experiments.paper.names import PAPER_SPECS
from localpath.planning.code_versions import drawing
from localpath.planning.study import Study
from localpath.study.config.indices import compared_indices, sweeps_a_parameter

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

    def drawings(self, *names: str, **settings: Any) -> dict[str, Any]:
        """For scripts/draw.py. Each figure takes those of the `settings` that its entry names."""
        drawings = {}
        for name in names:
            figure = _BY_NAME[name]
            arguments = dict(figure.arguments) | {key: settings[key] for key in figure.settings}
            drawings[name] = drawing(f"localpath.experiments.{figure.function}", **arguments)
        return drawings
