"""The whole DAG on the small config, with a dataset that is out of reach and awkward names."""

import compileall
import html
import os
import re
import shutil
import socket
import subprocess
from types import SimpleNamespace

import matplotlib
import networkx as nx
import pytest
from oracles import FRIENDS, ROOT, rows
from workspace import Workspace

ODD = "<b>R&D_1 $5% {x}|#"


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        work = Workspace(tmp_path_factory.mktemp("finished"), mirrors=["absent", "mirror"])
        url = f"http://127.0.0.1:{closed.getsockname()[1]}/far.csv"
        work.config["datasets"] = {ODD: {"path": "{a}/{}.csv"}, "NA": {"url": url}}
        (work / "{a}").mkdir()
        shutil.copy(FRIENDS, work / "{a}/{}.csv")
        shutil.copy(ROOT / "examples/damped_neighbours.py", work / "own.py")
        work.config["compare"]["indices"] = {
            "Mine": {"spec": "own.py:damped_neighbours", "grid": [0], "label": "My own"},
            "Outside": "scores:scores/{dataset}/{realisation}.csv",
        }
        work.config["predictions"] = {"chance": True, "missing": 0.2}
        work.config["robustness"] = {"probe_fraction": [0.1, 0.5], "spurious": [0.5, 9]}
        work.run("all", "compare", "robustness", "equivalence", "predictions", "splits", "article")
        work.first_output = work.output
        yield work


@pytest.fixture
def work(finished, tmp_path):
    """A copy to change."""
    copy = Workspace(tmp_path, **finished.config)
    shutil.copytree(finished.folder, tmp_path, dirs_exist_ok=True)
    return copy


def test_every_output_is_there(finished):
    assert len(list(finished.folder.glob("figures/fig[1-5]_*.p[dn][fg]"))) == 10
    assert len(list(finished.folder.glob("results/tables/table[1-4]_*"))) == 12
    assert (finished / "results/article.pdf").read_bytes().startswith(b"%PDF")
    for name, columns in {
        "accuracy": "dataset,index,parameter,auc_mean,auc_sd,realisations",
        "model_accuracy": "nodes,degree,noise,index,parameter,auc_mean,auc_sd,realisations",
        "claims": "place,dataset,quantity,paper,ours,verdict,note",
    }.items():
        assert (finished / f"results/{name}.csv").read_text().startswith(columns)
    assert {row["verdict"] for row in rows(finished / "results/claims.csv")} == {"not run"}
    assert len(rows(next(finished.folder.glob("results/predictions/*.csv")))) == 100


def test_the_workflow_and_the_command_agree(finished, command):
    options = ("--name", ODD, "--realisations", 3, "--index", "lp:0.01,0.1,-0.01,-0.1")
    ours = rows(finished / "results/accuracy.csv")[1]
    for tune, column in (("probe", "auc_mean"), ("validation", "validated_auc_mean")):
        (found,), _ = command("evaluate", FRIENDS, *options, "--tune", tune)
        assert float(found["auc"]) == pytest.approx(float(ours[column]), abs=1e-14)


def test_the_report_says_why_for_the_users_network(finished, command):
    options = ("--name", ODD, "--realisations", 3, "--index")
    page = (finished / "results/report.html").read_text()
    near = command("evaluate", FRIENDS, *options, "cn", "--by", "distance")[0][0]
    assert f"<td>{float(near['share']):.0%}</td>" in page.partition("<b>Reach.</b>")[2]
    (simrank,), _ = command("evaluate", FRIENDS, *options, "simrank")
    assert f"{float(simrank['auc']):.3f}" in page.partition("regular equivalence predict")[2]


def test_the_predictions_have_chances_and_files_and_are_in_the_report(finished, command):
    words = ["--index", "lp:0.01", "--top", 100, "--chance", "--missing", 0.2]
    expected, notes = command("predict", FRIENDS, *words)
    (path,) = finished.folder.glob("results/predictions/*.csv")
    assert rows(path) == expected and path.with_suffix(".png").exists()
    assert nx.read_graphml(path.with_suffix(".graphml")).size() == 63 + 100
    assert notes.splitlines()[-1] in html.unescape((finished / "results/report.html").read_text())


def test_robustness_agrees_with_the_command_and_a_new_value_costs_only_itself(work, command):
    table = rows(work / "results/robustness.csv")
    words = ["--name", ODD, "--realisations", 3, "--split", "random", "--tune", "validation"]
    words += ["--index", "lp:0.01,0.1,-0.01,-0.1"]
    expected = command("evaluate", FRIENDS, *words, "--probe-fraction", "0.1,0.5")[0]
    expected += command("evaluate", FRIENDS, *words, "--spurious", 0.5)[0]
    lp = [row for row in table if row["index"] == "lp"]
    assert [row["mean"] for row in lp[:3]] == [row["auc"] for row in expected]
    assert [row["status"][:9] for row in lp[3:]] == ["too small"] + ["not downl"] * 4
    assert "| My own |" in (work / "results/tables/robustness_spurious.md").read_text()
    assert "Fewer links, and false ones" in (work / "results/report.html").read_text()

    kept = work / "results/compare/runs/robustness"
    before = {path: path.stat().st_mtime_ns for path in kept.rglob("*.json")}
    work.config["robustness"] = {"probe_fraction": [0.1, 0.3, 0.5], "spurious": [0.5, 9]}
    work.run("results/robustness.csv")
    after = {path: path.stat().st_mtime_ns for path in kept.rglob("*.json")}
    assert before.items() < after.items() and len(after) == len(before) * 5 / 4


def test_names_stay_text(finished):
    page = (finished / "results/report.html").read_text()
    assert "&lt;b&gt;R&amp;D_1" in page and ODD not in page
    assert 'src="http' not in page and "Comparison of indices" in page
    assert (
        r"&lt;b&gt;R&amp;D\_1 \$5% {x}\|#"
        in (finished / "results/tables/table3_time.md").read_text()
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles_alone_and_as_input(finished, tmp_path):
    tables = sorted(finished.folder.glob("results/**/*.tex"))
    inputs = "".join(f"\\input{{{table}}}" for table in tables)
    (tmp_path / "all.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{inputs}\end{{document}}"
    )
    for path in (tables[0], tmp_path / "all.tex"):
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", path], cwd=tmp_path, capture_output=True, input=b""
        )
        assert done.returncode == 0, done.stdout.decode(errors="replace")


def test_the_comparison(finished):
    means = {
        (r["index"], r["metric"]): r["mean"] for r in rows(finished / "results/compare/summary.csv")
    }
    figures = {path.stem for path in finished.folder.glob("figures/compare_*")}
    assert "compare_parameters" in figures and "compare_gains" not in figures
    assert means["Mine", "auc"] == means["cn", "auc"]
    assert {row["index"] for row in rows(finished / "results/compare/tests.csv")} == {"cn", "Mine"}
    assert (
        "| Outside | no scores | not downloaded |"
        in (finished / "results/compare/tables/auc.md").read_text()
    )


def test_a_second_run_does_nothing_but_warn(finished):
    assert not finished.run()
    for output in (finished.first_output, finished.output):
        assert output.strip().splitlines()[-2].strip() == "NA: absent/far.csv"
        assert output.strip().endswith("(Connection refused)")
        assert "Open results/report.html" in output
    assert "not downloaded" in (finished / "results/tables/table2_accuracy.md").read_text()


def test_a_deleted_figure_is_drawn_again_with_no_experiment(work):
    (work / "figures/fig1_noise.pdf").unlink()
    assert work.run("figures") == {"fig1": 1, "figures": 1}


def test_a_late_dataset_runs_only_its_own_jobs_and_the_summaries(work):
    (work / "mirror").mkdir()
    shutil.copy(FRIENDS, work / "mirror/far.csv")
    planned = work.run("-n")
    own = ("download", "giant_component", "topology", "sweep", "time_dataset")
    assert [planned[rule] for rule in own] == [1] * 5
    assert not {"model_sweep", "time_model", "traversal"} & set(planned)
    work.run("results/accuracy.csv")
    assert {row["status"] for row in rows(work / "results/accuracy.csv")} == {"ok"}
    assert "Warning" not in work.output


def test_an_edit_reruns_what_it_touches(work):
    with (work / "own.py").open("a") as file:
        file.write("EDITED = 1\n")
    assert work.run("compare", "-n")["compare_batch"] == 1
    assert set(work.run("-n")) == {"write_report", "all"}
    with (work / "{a}/{}.csv").open("a") as file:
        file.write("Ada,Bo\n")
    os.utime(work / "{a}/{}.csv", (0, 0))
    assert work.run("-n")["giant_component"] == 1


def test_snakemakes_own_report(work):
    work.run("--report", "own.html")
    page = (work / "own.html").read_text()
    assert (
        "Accuracy against noise, at the optimal parameters" in page and "Table II: the AUC" in page
    )


@pytest.fixture
def installed(tmp_path_factory):
    """Another copy of the project, with new dates, as an upgrade would leave it."""
    folder = tmp_path_factory.mktemp("installed {x}")
    shutil.copy(ROOT / "Snakefile", folder)
    shutil.copy(ROOT / "config.yaml", folder)
    for name in ("src", "scripts", "workflow", "profiles"):
        shutil.copytree(ROOT / name, folder / name, copy_function=shutil.copy)
    compileall.compile_dir(folder / "src", quiet=1)
    return folder


def test_an_upgrade_reruns_the_jobs_whose_code_it_touches(work, installed):
    search_path = os.pathsep.join([str(installed / "src"), os.environ["PYTHONPATH"]])

    def after_editing(name):
        before = (path := installed / "src/localpath" / name).read_text()
        path.write_text(f"{before}\n# edited\n")
        planned = work.run("-n", env=os.environ | {"PYTHONPATH": search_path})
        path.write_text(before)
        return set(planned) - {"all", "write_report"}

    assert after_editing("cli/arguments.py") == set() and "Nothing to be done" in work.output
    assert after_editing("experiments/paper/traversal_figure.py") == {"fig3"}
    restyled = after_editing("figures.mplstyle")
    assert len(restyled) > 3 and all(
        rule.startswith(("fig", "draw_", "show_")) for rule in restyled
    )
    rerun = after_editing("kernels/sifting.py")
    assert {"sweep", "model_sweep"} <= rerun and not {"time_model", "giant_component"} & rerun


def test_a_report_never_shows_the_comparison_of_another_seed(work):
    work.config |= {"seed": 1, "parts": ["networks"]}
    assert "compare_batch" not in work.run()
    page = (work / "results/report.html").read_text()
    assert "Comparison of indices" not in page and "made with another config" in page
    assert "Fig. 1" not in page and "Table III" not in page
    assert {"gather_comparison", "write_report"} <= set(work.run("report", "compare", "-n"))
    assert "results/compare/summary.csv" in work.output.partition("rule write_report:")[2]


def test_a_summary_does_not_outlive_a_job_that_was_killed(work):
    (work / "results/model/1/tuned.csv").unlink()
    assert {"model_sweep", "fig1"} <= set(work.run("figures/fig1_noise.pdf", "-n"))


def test_results_with_no_record_are_made_again(work):
    shutil.rmtree(work / ".snakemake")
    assert {"sweep", "model_sweep", "time_model"} <= set(work.run("-n"))


def test_a_figure_is_drawn_alone_by_its_name_and_in_any_format(work):
    assert work.run("-f", "fig1", "table2") == {"fig1": 1, "table2": 1}
    assert work.run("figures/fig1_noise.svg", "figures/compare_ranks.eps") == {
        "draw_other_format": 2
    }
    assert "Strength of randomness" in (work / "figures/fig1_noise.svg").read_text()
    assert set(work.run()) <= {"write_report", "all"} and "Outdated" not in work.output
    assert set(work.run("-f", "draw_timing", "-n")) == {"fig4", "fig5", "draw_timing"}


def test_a_new_size_grows_the_model_again_and_sweeps_nothing(work):
    work.config["model"] = work.config["model"] | {"sizes": [40, 50, 60]}
    planned = work.run("figures", "-n")
    assert planned == {"grow_model_sizes": 1, "time_model": 1, "fig4": 1, "figures": 1}
    assert "N50_k6_p0.2/networks.npy" in work.output.partition("rule time_model:")[2]
    work.config["seed"] = 1
    assert work.run("figures", "-n")["time_model"] == 2 and "rule model_sweep" in work.output


def test_a_label_renames_all_that_is_shown_and_runs_no_experiment(work):
    before = (work / "results/accuracy.csv").read_bytes()
    work.config["datasets"] = work.config["datasets"] | {
        ODD: {"path": "{a}/{}.csv", "label": "Mates"}
    }
    work.config["figures"] = {"formats": ["pdf", "png"]}
    ran = work.run("all", "compare", "robustness", "figures/why.svg")
    assert all(
        re.match("draw_|show_|table|tabulate_|write_report|all|compare$|robustness", rule)
        for rule in ran
    )
    assert (work / "results/accuracy.csv").read_bytes() == before
    shown = [*work.folder.glob("results/**/tables/*.md"), work / "figures/why.svg"]
    assert all("R&amp;D" not in path.read_text() for path in shown)
    assert sum("Mates" in path.read_text() for path in shown) == len(shown) - 2  # The summaries.
    page = (work / "results/report.html").read_text().partition("The whole config")[0]
    assert "R&amp;D" not in page and "<summary>Mates" in page and "left out" not in page


def test_the_script_in_the_docs_draws_fig_1(finished, tmp_path):
    (script,) = re.findall(
        r"(?ms)^```py\n(.*?)^```", (ROOT / "docs/workflow/figures.md").read_text()
    )
    files = {"input": [finished / "results/model_accuracy.csv"], "output": [tmp_path / "a.png"]}
    names = {"snakemake": SimpleNamespace(config=finished.config, **files)}
    with matplotlib.rc_context():
        exec(script, names)
    assert [line.get_xdata().tolist() for line, *_ in names["axes"].containers] == [[0.2, 1]] * 3
