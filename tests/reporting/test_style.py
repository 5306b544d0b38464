"""What a style sheet changes, and what the tables of `compare` tell their reader."""

import matplotlib
import pandas as pd
import pytest
from oracles import ROOT, rows

from localpath.experiments.compare.figures import gains_figure, ranks_figure
from localpath.experiments.compare.tables import metric_table, notes_on_power
from localpath.experiments.paper.figures import accuracy_figure
from localpath.reporting.results import Results
from localpath.reporting.style import line_styles, new_panels, use_style
from localpath.reporting.table_files import save_table
from localpath.statistics.across_networks import compare_across_networks
from localpath.study.config.indices import display_names

NAMES = "cn lp lp4 katz salton jaccard sorensen hpi hdi lhn pa aa ra l3 rwr".split()  # noqa: SIM905


@pytest.fixture(autouse=True)
def restored_style():
    with matplotlib.rc_context():
        yield


def results_of(folder, **tables):
    (folder / "results/compare").mkdir(parents=True)
    for name, columns in tables.items():
        pd.DataFrame(columns).to_csv(folder / f"results/{name}.csv", index=False)
    return Results(folder.rglob("*.csv"))


def test_the_size_and_the_cycle_of_a_sheet_are_honoured(tmp_path):
    sheet = "figure.figsize: 3, 2\naxes.prop_cycle: cycler(c=['r', 'b']) + cycler(ls=[':', '-'])"
    (tmp_path / "style").write_text(sheet)
    use_style(str(tmp_path / "style"))
    point = {"nodes": 60, "degree": 6, "noise": 0.2, "auc_mean": 0.8, "auc_sd": 0.1}
    results = results_of(tmp_path, model_accuracy=point | {"index": ["CN", "LP"]})
    figure = accuracy_figure(results, [(60, 6, 0.2)], "noise")
    lines = [container.lines[0] for container in figure.axes[0].containers]
    assert [(line.get_color(), line.get_linestyle()) for line in lines] == [("r", ":"), ("b", "-")]
    assert figure.get_size_inches().tolist() == [3, 2]
    assert new_panels(6, 3, 2.5)[0].get_figwidth() == 3


@pytest.mark.parametrize("sheet", [None, str(ROOT / "examples/one_column.mplstyle")])
def test_markers_and_dashes_tell_every_baseline_apart(sheet):
    use_style(sheet)
    styles = line_styles(NAMES)
    assert len({(style["marker"], style["linestyle"]) for style in styles.values()}) == len(NAMES)
    assert styles["cn"]["color"] != styles["aa"]["color"] or sheet


def test_display_names():
    compare = {"baselines": ["cn", "l3", "lp:0.01", "lp", "lp3"]}
    compare["indices"] = {"A": "ra", "B": {"spec": "ra", "label": "Ours, tuned"}}
    expected = ["CN", "L3", "LP (ε = 0.01)", "lp", "lp3", "A", "Ours, tuned"]
    assert list(display_names({"compare": compare}).values()) == expected


def test_a_reader_gets_display_names_and_marks_and_a_program_does_not(tmp_path):
    keys = {"dataset": ["Tree", "Web"], "index": "l3", "status": "ok"}
    tables = {
        "timing": keys,
        "summary": keys | {"metric": "auc", "mean": 0.5, "se": 0.1},
        "networks": {"dataset": ["Tree", "Web"], "fell_back": [True, None]},
        "indices": {"index": ["l3"], "label": ["L3"]},
    }
    results = results_of(tmp_path, **{f"compare/{name}": tables[name] for name in tables})
    files = [tmp_path / f"auc.{suffix}" for suffix in ("csv", "md", "tex")]
    save_table(metric_table(results, "auc"), "auc", files)
    assert rows(files[0]) == [{"Index": "l3", "Tree": "0.5", "Web": "0.5"}]
    assert "| Index | Tree† | Web |" in files[1].read_text() and "| L3 |" in files[1].read_text()
    assert r"Tree$^\dagger$ & Web" in files[2].read_text()


@pytest.mark.parametrize(("n_networks", "p"), [(6, 0.1875), (7, 0.09375), (8, 0.046875)])
def test_the_least_possible_p_is_that_of_winning_everywhere(n_networks, p):
    cells = [(f"n{n}", f"i{i}", i * (n + 1)) for n in range(n_networks) for i in range(7)]
    summary = pd.DataFrame(cells, columns=["dataset", "index", "mean"]).assign(metric="auc")
    networks = summary[["dataset"]].drop_duplicates().assign(group="", control="")
    assert compare_across_networks(summary, networks, "i0")["p_holm"].min() == pytest.approx(p)
    notes = notes_on_power(n_networks, 6)
    assert [f"p of {p:.2g}" in note and "8 networks" in note for note in notes] == [True] * (
        p > 0.05
    )


def test_gains_over_a_wide_range_get_a_log_axis(tmp_path):
    names = ["Sparse", "Dense"]
    networks = {"dataset": names, "group": "a", "control": "", "status": "ok", "clustering": 0.5}
    networks |= {"harmonic_distance": [2, 3], "mean_degree": [2, 200]}
    summary = {"dataset": names * 3, "index": sorted(["cn", "lp", "katz"] * 2), "metric": "auc"}
    tables = {"compare/networks": networks, "compare/summary": summary | {"mean": 0.7}}
    figure = gains_figure(results_of(tmp_path, **tables), "auc")
    assert [axes.get_xscale() for axes in figure.axes[:3]] == ["linear", "linear", "log"]


def test_a_long_title_stays_inside_one_column(tmp_path):
    """Cut off, "at 10" would read as "at 1"."""
    use_style(str(ROOT / "examples/one_column.mplstyle"))
    metrics = ["auc", "node_precision@10"]
    keys = {"dataset": "A", "index": ["cn", "A long name"] * 2, "status": "ok"}
    tables = {
        "compare/timing": keys,
        "compare/summary": keys | {"metric": sorted(metrics * 2), "mean": [0.6, 0.7] * 2},
        "compare/networks": {"dataset": ["A"], "group": "", "control": "", "status": "ok"},
    }
    figure = ranks_figure(results_of(tmp_path, **tables), metrics)
    figure.draw_without_rendering()
    assert figure.axes[1].title.get_window_extent().x1 <= figure.bbox.x1
    assert figure.axes[1].get_xlabel().endswith("1 network")
