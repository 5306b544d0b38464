"""The five laws of CONTRIBUTING.md, over random combinations of the options."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from cases import DAY, ENDS, METRICS, SIZE, Case, Spy
from oracles import rows as csv_rows
from pandas.testing import assert_frame_equal
from workspace import Workspace

import localpath
from localpath import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.load import load

pytestmark = pytest.mark.slow

seeds = pytest.mark.parametrize("seed", range(16))
FIXED = ["cn", "lp:0.02", "lp4:-0.01", "katz:0.00001", "ra", "pa"]
same = partial(assert_frame_equal, rtol=1e-9, atol=1e-12, check_dtype=False)


def evaluate(case, rows, index, **more):
    return localpath.evaluate(rows, index, metrics=METRICS, **case.options | more)


# 1. Blind.


@seeds
def test_an_index_is_handed_the_training_rows_and_nothing_else(seed):
    case, spy = Case(seed), Spy()
    evaluate(case, case.rows, spy, probe=case.probe)
    evaluate(case, case.rows, spy, split="time")
    assert spy.seen[0] == pytest.approx(case.adjacency(case.rows[~case.hidden]), rel=1e-12)
    early = case.rows[case.rows["when"] < case.cut]
    assert spy.seen[1] == pytest.approx(case.adjacency(early, case.cut), rel=1e-12)


@seeds
def test_the_weights_and_times_of_probe_links_change_nothing(seed):
    case = Case(seed)
    changed = case.rows.copy()
    changed.loc[case.hidden, "w"] *= 1e6
    changed.loc[case.hidden, "when"] += 500 * DAY
    for tune in ("probe", "validation"):
        call = partial(evaluate, case, index=case.indices(), probe=case.probe, tune=tune)
        assert call(changed).equals(call(case.rows))


@seeds
def test_the_weight_of_a_drawn_probe_link_changes_nothing(seed):
    case, spy = Case(seed, weight=True, bipartite=False), Spy()
    call = partial(evaluate, case, realisations=1, seed=seed, tune="validation")
    call(case.rows, spy)
    hidden = spy.seen[0][case.rows["from"], case.rows["to"]] == 0
    changed = case.rows.assign(w=np.where(hidden, 1e6, case.rows["w"]))
    assert hidden.any() and call(changed, case.indices()).equals(call(case.rows, case.indices()))


@seeds
def test_rows_after_the_cut_change_nothing(seed):
    case = Case(seed)
    again = case.rows.sample(15, random_state=seed).assign(w=1e5, when=999 * DAY)
    call = partial(evaluate, case, index=case.indices(), split="time", tune="validation")
    assert call(pd.concat([case.rows, again])).equals(call(case.rows))


@seeds
@pytest.mark.parametrize("component", ["giant", "all"])
def test_nodes_that_first_appear_after_the_cut_change_nothing(seed, component):
    rng = np.random.default_rng(seed)
    rows = pd.DataFrame(rng.integers(0, 150, (200, 2)), columns=ENDS).assign(when=range(200))
    spy = Spy()
    how = {"time": "when", "split": "time", "component": component, "tune": "validation"}
    localpath.evaluate(rows[rows["from"] != rows["to"]], spy, **how)
    assert spy.seen and all(matrix.any(axis=1).all() for matrix in spy.seen)


@seeds
def test_other_probe_links_leave_the_validated_choice_as_it_is(seed):
    case = Case(seed)
    early = case.rows[case.rows["when"] < case.cut]
    absent = [(x, y) for x in range(0, SIZE, 2) for y in range(x + 15, min(x + 21, SIZE), 2)]
    others = [absent[at] for at in case.rng.permutation(len(absent))[: len(case.probe)]]
    later = pd.DataFrame(others, columns=ENDS).assign(w=1, when=case.cut)
    call = partial(evaluate, case, index=["lp", "lp4", "katz"], tune="validation")
    for first, second in (
        (call(case.rows, split="time"), call(pd.concat([early, later]), split="time")),
        (call(early, test=case.probe), call(early, test=others)),
    ):
        assert first["parameter"].equals(second["parameter"])
        assert not first["auc"].equals(second["auc"])


# 2. Any route.


@seeds
def test_probe_test_and_time_give_the_same_numbers(seed):
    case = Case(seed)
    by_probe = evaluate(case, case.rows, FIXED, probe=case.probe)
    same(evaluate(case, case.rows[~case.hidden], FIXED, test=case.probe), by_probe)
    # Age counts from the cut, or else from the latest row, so the cut is moved onto that row.
    rows = case.rows[case.hidden | (case.rows["when"] < case.cut)].copy()
    counted = (rows["from"] != rows["to"]) | case.options["self_loops"]
    latest = rows["when"][~case.hidden & counted].max()
    rows = rows[case.hidden[rows.index] | (rows["when"] <= latest)]
    rows["when"] = np.where(case.hidden[rows.index], latest + 1e-5, rows["when"])
    same(evaluate(case, rows, FIXED, split="time"), evaluate(case, rows, FIXED, probe=case.probe))


@seeds
def test_the_command_and_the_files_of_split_give_the_numbers_of_the_api(seed, command, tmp_path):
    case = Case(seed)
    case.rows.rename(columns={"w": "weight"}).to_csv(path := tmp_path / "a.csv", index=False)
    expected = evaluate(
        case, case.rows, ["lp:-0.1,0.01,1", "ra"], realisations=1, tune="validation"
    )
    flags = ["weight" if word == "w" else word for word in case.flags()]
    kind = [
        word
        for word in flags
        if not isinstance(word, float) and word[:9] not in ("--weight-", "--half-li")
    ]
    command("split", path, "--out", tmp_path, "--realisations", 1, *kind)
    wanted = ["--index", "lp:-0.1,0.01,1", "ra", "--metric", *METRICS]
    folder = tmp_path / "1"
    given = ["--test", folder / "probe.csv", "--validation-probe", folder / "validation.csv"]
    written = ["time" if word == "when" else word for word in flags]
    for arguments in (
        [path, "--realisations", 1, "--tune", "validation", *flags],
        [folder / "training.csv", *given, *written],
    ):
        found = pd.DataFrame(command("evaluate", *arguments, *wanted)[0])
        same(found[["auc", *METRICS]].astype(float), expected[["auc", *METRICS]])


def test_the_workflow_gives_the_numbers_of_the_api(tmp_path):
    cases = {
        "=1+1": Case(0, weight=False, half_life=True, weight_power=True),
        "Timed": Case(1, weight=True, each_way=True, directed=False, bipartite=False),
        "Given": Case(2, weight=True, directed=True, self_loops=True, bipartite=False),
    }
    cases["Timed"].options |= {"split": "time", "component": "all"}
    cases["Given"].options["probe"] = str(tmp_path / "probe.csv")
    pd.DataFrame(cases["Given"].probe, columns=ENDS).to_csv(tmp_path / "probe.csv", index=False)
    work = Workspace(tmp_path, datasets={}, realisations=2, parts=["networks"])
    del work.config["epsilon"], work.config["beta"]
    work.config["compare"] = {"baselines": ["cn", "katz"], "metrics": ["auc"], "rewired": True}
    for number, (name, case) in enumerate(cases.items()):
        case.rows.to_csv(tmp_path / f"{number}.csv", index=False)
        work.config["datasets"][name] = {"path": f"{number}.csv"} | case.options
    work.run("results/tables/table2_accuracy.csv", "results/compare/summary.csv")
    assert "'=1+1" in csv_rows(work / "results/tables/table2_accuracy.csv")[0]
    paper, compared = (
        {(row["dataset"].lstrip("'"), row["index"]): row for row in csv_rows(work / path)}
        for path in ("results/accuracy.csv", "results/compare/summary.csv")
    )
    for name, case in cases.items():
        call = partial(evaluate, case, case.rows, ["lp", "katz"], name=name, realisations=2)
        for tune, column in (("probe", "auc_mean"), ("validation", "validated_auc_mean")):
            expected = call(tune=tune)["auc"].tolist()
            found = [float(paper[name, index][column]) for index in ("LP", "Katz")]
            assert found == pytest.approx(expected, abs=1e-12)
        assert float(compared[name, "katz"]["mean"]) == pytest.approx(expected[1], abs=1e-12)


# 3. Any unit.


@seeds
def test_the_units_of_weight_and_time_change_no_metric_and_no_choice(seed):
    case = Case(seed, weight=True)
    heavier, slower = case.rng.choice([1 / 3600, 0.1, 7e20, 1e-25]), case.rng.choice([1 / DAY, 1e3])
    scaled = case.rows.assign(w=case.rows["w"] * heavier, when=case.rows["when"] * slower)
    how = {"weight_power": [-1, 0, 0.5, 1], "realisations": 2}
    how |= {"split": ["random", "time"][seed % 2], "tune": ["probe", "validation"][seed // 2 % 2]}
    life = case.options.get("half_life")
    first = evaluate(case, case.rows, case.indices(), **how)
    second = evaluate(case, scaled, case.indices(), **how, half_life=life and life * slower)
    columns = ["auc", *METRICS, "weight_power"]
    same(first[columns], second[columns])


@seeds
def test_equal_weights_are_no_weights(seed):
    case = Case(seed, weight=False, half_life=False)
    rows = case.rows[~case.keys(case.rows).duplicated()].assign(w=0.1)
    plain = evaluate(case, rows, ["lp:-0.2", "lp4:-0.1", "lp:-0.5"], realisations=2)
    found = evaluate(case, rows, ["lp:-2", "lp4:-1", "lp:-5"], realisations=2, weight="w")
    same(found[["auc", *METRICS]], plain[["auc", *METRICS]])


# 4. Any container.


def containers(rows, folder):
    """The table as a data frame, and in each kind of file."""
    rows.to_csv(folder / "small.csv", index=False)
    rows.assign(note="x" * (1_200_000 // len(rows))).to_csv(folder / "large.csv", index=False)
    rows.to_parquet(folder / "rows.parquet")
    rows.to_excel(folder / "rows.xlsx", index=False)
    return [rows, *sorted(folder.iterdir())]


@seeds
def test_one_table_is_one_network_in_any_container(seed, tmp_path):
    case = Case(seed, weight_power=False, half_life=False)
    rows = case.rows
    if seed % 2:
        rows = rows.assign(when=pd.to_datetime(rows["when"], unit="s"))
    if seed % 3:
        rows = rows.assign(**{end: "n" + rows[end].astype(str).str.zfill(2) for end in ENDS})
    for source in containers(rows, tmp_path):
        network = load(source, ReadOptions(**case.options)).network
        assert network.adjacency().toarray() == pytest.approx(case.adjacency(case.rows)), source
        assert network.rows.times.tolist() == case.rows["when"].tolist(), source


def test_bare_numbers_give_one_network_or_a_warning_in_each_container(tmp_path):
    rng = np.random.default_rng(0)
    tables = [[[8, 2, 0, 2], [5, 1, 2, 2], [6, 8, 0, 2], [1, 3, 0, 2]]]
    for _ in range(300):
        shape = (rng.integers(3, 12), rng.integers(3, 8))
        tables.append(rng.integers(0, rng.choice([2, 9]), shape))
    n_ambiguous = 0
    for cells in tables:
        frame = pd.DataFrame(cells)
        frame.to_csv(tmp_path / "a.csv", index=False, header=False)
        try:
            readings = [load(source) for source in (frame, tmp_path / "a.csv")]
        except LocalpathError:
            continue
        degrees = [sorted(filter(None, loaded.network.degrees)) for loaded in readings]
        differ = degrees[0] != degrees[1]
        n_ambiguous += differ
        for loaded in readings:
            assert ("is ambiguous" in " ".join(loaded.notes)) == differ, cells
    assert 0 < n_ambiguous < 30


# 5. No silent loss.


@seeds
@pytest.mark.parametrize("scale", [1e-200, 1e-120, 1e-70, 1e55, 1e200])
def test_extreme_weights_give_the_right_value_or_a_refusal(seed, scale):
    case = Case(seed, weight=True, weight_power=False)
    scaled = case.rows.assign(w=case.rows["w"] * scale)
    for index in [*case.indices(), "l3", "salton", "lhn"][seed % 2 :: 2]:
        expected = evaluate(case, case.rows, index, probe=case.probe)
        try:
            found = evaluate(case, scaled, index, probe=case.probe)
        except LocalpathError as error:
            assert "float" in str(error) and scale != 1e-70
        else:
            same(found[["auc", *METRICS]], expected[["auc", *METRICS]])


@seeds
def test_walks_that_overflow_are_refused_by_every_command(seed):
    case = Case(seed, weight=True, weight_power=False, half_life=False)
    rows = case.rows.assign(w=case.rows["w"] * 10)
    for call in (
        partial(localpath.evaluate, rows, "lp200:0.01"),
        partial(localpath.predict, rows, "lp200:0.01"),
        partial(localpath.score, rows, case.probe, "lp200:0.01"),
        partial(localpath.score, rows, case.probe, "lp5:1e200"),
    ):
        with pytest.raises(LocalpathError, match="float"):
            call(**case.options)


@seeds
def test_weights_that_fade_to_nothing_are_reported(seed, caplog):
    case = Case(seed, half_life=False, weight_power=False)
    rows = case.rows.assign(when=pd.to_datetime(case.rows["when"], unit="s"))
    call = partial(evaluate, case, rows, "lp:0.01", split=["random", "time"][seed % 2])
    with pytest.raises(LocalpathError, match=r"Dates count in seconds.*30d"):
        call(half_life=30)
    assert call(half_life="30d").equals(call(half_life=30 * DAY)) and "float" not in caplog.text
    call(half_life="2h")
    assert "Those links count for nothing" in caplog.text


@seeds
def test_rows_and_columns_that_go_unused_are_counted(seed, caplog):
    case = Case(seed, weight=False, half_life=False, self_loops=False, bipartite=False)
    loops = (case.rows["from"] == case.rows["to"]).sum()
    negatives = pd.DataFrame({"from": [0, 2], "to": [17, 19], "also": [21, 23]})
    call = partial(evaluate, case, case.rows, "cn", time=None)
    call(probe=[*case.probe, case.probe[0]], negatives=negatives)
    for words in (f"{loops} self-loops", "weights or other data", "1 repeated row", "only two col"):
        assert words in caplog.text


# The first three together.


@seeds
def test_spurious_links_attributes_and_the_global_indices_obey_the_laws(seed):
    case = Case(seed)
    indices = ["cosine", "lp:0.01,0.1", "lhn2:0.9"]
    if not case.directed:
        indices += ["act", "simrank"]
    if case.options.keys() & {"weight", "half_life"}:
        indices[1] = "lp"  # Its default grid follows the unit of the weights.
    numbers = case.rng.random((SIZE, 3))

    def metrics(rows, attributes=numbers, **more):
        table = evaluate(case, rows, indices, spurious=0.5, attributes=attributes, **more)
        return table[["auc", *METRICS]]

    expected = metrics(case.rows, probe=case.probe)
    changed = case.rows.copy()
    changed.loc[case.hidden, "w"] *= 1e6
    changed.loc[case.hidden, "when"] += 500 * DAY
    same(metrics(changed, probe=case.probe), expected)
    same(metrics(case.rows[~case.hidden], test=case.probe), expected)
    in_other_units = case.rows.assign(w=case.rows["w"] / 60)
    same(metrics(in_other_units, numbers * [1, 1000, 0.01], probe=case.probe), expected)
