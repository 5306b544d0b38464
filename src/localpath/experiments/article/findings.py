"""What the text says beyond the verdicts. Each finding is empty unless the results bear it out."""

import math

import pandas as pd

from localpath.experiments.paper.claims.on_model import model_curves
from localpath.experiments.paper.claims.verdicts import NOT_RUN, REPRODUCED
from localpath.experiments.paper.evidence import format_range
from localpath.experiments.paper.names import PAPER_INDICES, TABLE_INDICES
from localpath.experiments.paper.optima import has_edge_optimum
from localpath.experiments.paper.samples import on_all_splits
from localpath.reporting.results import Results
from localpath.reporting.tables import MAX_NETWORKS_SHOWN, format_number
from localpath.support.wording import count_of, join_words

#: A control is reported on a network where it moves an AUC, or Katz's lead over LP, by this much.
LARGE_CHANGE = 0.05


class Findings:
    def __init__(self, results: Results) -> None:
        self._results = results
        claims = results["claims"]
        self._claims = claims[claims["verdict"] != NOT_RUN]

    def rankings(self) -> list[str]:
        """For each network, the paper's three indices in order. None if the networks are many."""
        rows = self._results.where("accuracy")
        rows = rows[rows["index"].isin(PAPER_INDICES)]
        if rows["dataset"].nunique() > MAX_NETWORKS_SHOWN:
            return []
        sentences = []
        for dataset, dataset_rows in rows.groupby("dataset", sort=False):
            ranked = dataset_rows.sort_values("auc_mean", ascending=False, kind="stable")
            aucs = [f"{index} {auc:.3f}" for index, auc in zip(ranked["index"], ranked["auc_mean"])]
            sentences.append(f"{dataset}, from the highest AUC down: {', '.join(aucs)}.")
        return sentences

    def harmonic_mean(self) -> str:
        claims = self._claims[self._claims["quantity"] == "⟨d⟩"].drop_duplicates("dataset")
        if claims.empty:
            return ""
        printed = claims.set_index("dataset")["paper"].astype(float)
        topology = self._results.where("topology").set_index("dataset").loc[printed.index]
        harmonic_gaps = (topology["harmonic_distance"] - printed).abs()
        arithmetic_gaps = (topology["arithmetic_distance"] - printed).abs()
        if (harmonic_gaps >= arithmetic_gaps).any():
            return ""
        return (
            "The paper's mean distance ⟨d⟩ is the harmonic mean, though it does not say so. On "
            f"{count_of(len(printed), 'network')}, that is within {harmonic_gaps.max():.2f} of "
            f"Table I, while the arithmetic mean is off by {format_range(arithmetic_gaps, '.2f')}."
        )

    def time_ratios(self) -> str:
        ratios = self._claims[self._claims["quantity"].str.startswith("time of")]
        if ratios.empty:
            return ""
        quotients = ratios["ours"].astype(float) / ratios["paper"].astype(float)
        worst_factor = max(quotients.max(), 1 / quotients.min())
        return (
            "Times depend on the machine, so we compare their ratios: LP to CN, and Katz to LP. "
            f"Our {len(ratios)} ratios lie within a factor of {math.ceil(10 * worst_factor) / 10} "
            "of those in the paper's Table III."
        )

    def largest_gap(self) -> str:
        """The gap from the paper's value that the data rule out, in every AUC that agrees."""
        claims = self._claims.reindex(columns=["quantity", "verdict", "largest_gap"])
        is_auc = claims["quantity"].isin(TABLE_INDICES)
        gap = claims["largest_gap"][is_auc & (claims["verdict"] == REPRODUCED)].max()
        if pd.isna(gap):
            return ""
        return f"{math.ceil(1000 * gap) / 1000:.3f}"

    def _control_aucs(self, control: str) -> pd.DataFrame:
        """With a row for each network, and a column for each index."""
        rows = self._results.where("controls", control=control)
        rows = rows.reindex(columns=["dataset", "index", "auc_mean"])
        aucs = rows.pivot(index="dataset", columns="index", values="auc_mean")
        return aucs.reindex(columns=[*PAPER_INDICES, "PA"])

    def split_changes(self) -> list[str]:
        """A sentence for each network on which a random split changes much, the most first."""
        before = self._control_aucs("connected").drop(columns="PA")
        after = self._control_aucs("random").drop(columns="PA")
        changes = after - before
        changes["lead"] = changes["Katz"] - changes["LP"]
        sizes = changes.abs().max(axis=1).sort_values(ascending=False, kind="stable")
        datasets = sizes[sizes >= LARGE_CHANGE].index[:MAX_NETWORKS_SHOWN]
        return [_describe_change(name, before.loc[name], after.loc[name]) for name in datasets]

    def degrees_alone(self) -> str:
        """On the network where PA owes the most to the connected split."""
        connected = self._control_aucs("connected")
        columns = {"LP": connected["LP"], "connected": connected["PA"]}
        columns |= {name: self._control_aucs(name)["PA"] for name in ("random", "rewired")}
        table = pd.DataFrame(columns).dropna()
        gains = table["connected"] - table["random"]
        if not (gains >= LARGE_CHANGE).any():
            return ""
        dataset = gains.idxmax()
        aucs = table.loc[dataset].map("{:.3f}".format)
        return (
            f"The connected split favours high degrees the most on {dataset}. There PA has an AUC "
            f"of {aucs['connected']}, against LP's {aucs['LP']}. It has {aucs['rewired']} after "
            f"rewiring, and {aucs['random']} with a random split."
        )

    def tuning_loss(self) -> str:
        """What an AUC owes to choosing its parameter on the probe set."""
        losses = {}
        for row in self._results.where("accuracy").to_dict("records"):
            keys = {"dataset": row["dataset"], "index": row["index"]}
            validated = on_all_splits(self._results, "validated_auc", **keys)
            if len(validated) > 0:
                tuned = on_all_splits(self._results, "auc", **keys)
                losses[f"{row['index']} on {row['dataset']}"] = tuned.mean() - validated.mean()
        if not losses:
            return ""
        loss = pd.Series(losses)
        sentence = f"That changes the AUC by {format_number(-loss.mean(), '.4f')} on average."
        if loss.max() > 0:
            sentence += f" The largest loss is {loss.max():.4f}, for {loss.idxmax()}."
        return sentence

    def noises_where_lp_loses(self) -> list[str]:
        """At these points of Fig. 1, ε = 0 would be the best."""
        noises = []
        for noise, aucs in model_curves(self._results, "noise").items():
            if len(aucs["LP"]) and len(aucs["CN"]) and aucs["LP"].mean() < aucs["CN"].mean():
                noises.append(f"{noise:g}")
        return noises

    def model_edges(self) -> str:
        counts = []
        for index in ("LP", "Katz"):
            points = self._results.where("model_accuracy", index=index)[
                ["nodes", "degree", "noise"]
            ]
            n_at_edge = sum(
                has_edge_optimum(self._results, index, "model_", **point)
                for point in points.rename(columns=str).to_dict("records")
            )
            if n_at_edge:
                counts.append(f"for {index} at {n_at_edge} of the {len(points)} points")
        if not counts:
            return ""
        return f"On the model, the optimum is at an end of its grid {join_words(counts)}."


def _describe_change(dataset: str, before: pd.Series, after: pd.Series) -> str:
    changes = (after - before).dropna()
    index = changes.abs().idxmax()
    sentence = f"On {dataset}, {index} {_move(before[index], after[index])}"
    if {"LP", "Katz"} <= set(changes.index):
        leads = [aucs["Katz"] - aucs["LP"] for aucs in (before, after)]
        owner = "its" if index == "Katz" else "Katz's"
        sentence += f", and {owner} lead over LP {_move(*leads)}"
    return f"{sentence}."


def _move(before: float, after: float) -> str:
    verb = "falls" if after < before else "rises"
    return f"{verb} from {format_number(before, '.3f')} to {format_number(after, '.3f')}"
