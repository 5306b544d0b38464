"""Printed tables: their marks, and their LaTeX."""

import shutil
import subprocess
import textwrap

import pandas as pd
import pytest

from localpath.experiments.compare.tables import metric_table
from localpath.reporting.latex import to_latex
from localpath.reporting.results import Results
from localpath.reporting.tables import Cell, PrintedTable


def test_a_wide_latex_table_is_cut_into_parts_with_each_column_once():
    names = [f"index{number:02}" for number in range(15)]
    row = [Cell("A network with quite a long name"), *(Cell("0.123 ± 0.001 ↓") for _ in names)]
    text = to_latex(PrintedTable("Caption", ["Network", *names], [row]), "hits@10")
    assert text.count(r"\label{tab:hits-10}") == 1 and text.count(r"\label") == 3
    assert [text.count(name) for name in names] == [1] * 15 and text.count("Network &") == 3


def test_the_best_index_is_bold_and_an_arrow_points_the_way_of_a_sure_difference(tmp_path):
    indices = ["reference", "better", "worse", "unsure"]
    keys = {"dataset": "A", "index": indices, "metric": "auc"}
    tables = {
        "timing": keys | {"status": "ok"},
        "summary": keys | {"mean": [0.7, 0.9, 0.5, 0.8], "se": 0.01},
        "tests": keys
        | {"reference": "reference", "difference": [0, 0.2, -0.2, 0.1]}
        | {"p_holm": [1, 0.01, 0.01, 0.06]},
    }
    folder = tmp_path / "results/compare"
    folder.mkdir(parents=True)
    for name, columns in tables.items():
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False)
    cells = [row[1] for row in metric_table(Results(folder.iterdir()), "auc").rows]
    assert [(cell.text, cell.bold) for cell in cells] == [
        ("0.700 ± 0.010", False),
        ("0.900 ± 0.010 ↑", True),
        ("0.500 ± 0.010 ↓", False),
        ("0.800 ± 0.010", False),
    ]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("n_networks", [1, 2, 3, 4, 6, 8])
def test_a_table_with_greek_labels_fits_a_page_of_two_columns(tmp_path, n_networks):
    cell = Cell("0.933 ± 0.002 ↑", bold=True, detail="≠ paper 0.952")
    alphabet = "".join(chr(code) for code in range(0x386, 0x3CF) if chr(code).isalpha())
    labels = ["Mineα", "Damped neighbours", *textwrap.wrap(alphabet + "µϕϵ", 10)]
    rows = [[Cell(label), *[cell] * n_networks] for label in labels]
    table = PrintedTable("Δ AUC", ["Index", *["USAir"] * n_networks], rows)
    (tmp_path / "a.tex").write_text(
        r"\documentclass[twocolumn]{article}\begin{document}Text."
        + to_latex(table, "a")
        + r"\end{document}"
    )
    command = ["pdflatex", "-halt-on-error", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, input=b"")
    assert done.returncode == 0 and b"Overfull" not in done.stdout, done.stdout[-900:]
    assert n_networks > 6 or "Continued" not in to_latex(table, "a")
