"""Random tables of links with random options, for the laws."""

import numpy as np
import pandas as pd

SIZE, DAY = 36, 86400
ENDS = ["from", "to"]
METRICS = ["dc_auc", "ap", "mrr"]


class Case:
    """Rows with repeats and self-loops. Every node has an early link, so none is ever cut off."""

    def __init__(self, seed, **forced):
        self.rng = rng = np.random.default_rng(seed)

        def chance(name, share):
            return forced.get(name, rng.random() < share)

        bipartite = chance("bipartite", 0.2)
        self.directed = chance("directed", 0.3) and not bipartite
        options = {"bipartite": bipartite, "directed": self.directed, "time": "when"}
        options["self_loops"] = chance("self_loops", 0.4) and not bipartite
        if chance("weight", 0.7):
            options["weight"] = "w"
        if chance("half_life", 0.4):
            options["half_life"] = float(rng.choice([20, 90]) * DAY)
        if chance("weight_power", 0.5) and options.keys() & {"weight", "half_life"}:
            options["weight_power"] = float(rng.choice([-0.5, 0, 2]))
        self.options = options

        x = rng.integers(SIZE, size=190)
        y = (x + rng.choice([0, 1, 2, 3, 4, 5, 7, 11, -2, -3], len(x))) % SIZE
        if bipartite:
            x, y = x - x % 2, y | 1
        ring = np.arange(SIZE)
        ring = (
            np.c_[ring - ring % 2, (ring + 2 * (ring % 2) | 1) % SIZE]
            if bipartite
            else np.c_[ring, (ring + 1) % SIZE]
        )
        rows = pd.DataFrame(np.vstack([ring, np.c_[x, y]]), columns=ENDS)
        rows["w"] = rng.integers(1, 40, len(rows)) / 4
        rows["when"] = DAY * np.append(np.zeros(SIZE, int), 1 + rng.permutation(len(x)))
        if chance("each_way", 0.3) and not (bipartite or self.directed):
            rows = rows[~self.keys(rows).duplicated()]
            back = rows[rows["from"] != rows["to"]].rename(columns={"from": "to", "to": "from"})
            rows = pd.concat([rows, back.assign(w=back["w"] + 1)], ignore_index=True)
        self.rows = rows
        first = (
            rows[rows["from"] != rows["to"]].groupby(self.keys(rows))["when"].min().sort_values()
        )
        #: The time cut, and the links from it on, which also serve as a probe set.
        self.cut = first.iloc[-round(len(first) / 10)]
        self.probe = [divmod(key, SIZE) for key in first.index[first >= self.cut]]
        self.hidden = self.keys(rows).isin(first.index[first >= self.cut])

    def keys(self, rows):
        x, y = rows["from"], rows["to"]
        as_written = self.directed or self.options["bipartite"]
        return x * SIZE + y if as_written else np.minimum(x, y) * SIZE + np.maximum(x, y)

    def indices(self):
        """With their default grids."""
        return ["cn", "lp", "lp4", "katz", "ra", "pa", *([] if self.directed else ["rwr"])]

    def adjacency(self, rows, now=None):
        """The matrix of these rows alone, with its nodes in localpath's order."""
        options, proper = self.options, rows["from"] != rows["to"]
        weights = rows["w"].to_numpy() if "weight" in options else np.ones(len(rows))
        listed = list(zip(rows["from"][proper], rows["to"][proper]))
        each_way = sorted(listed) == sorted({pair[::-1] for pair in listed})
        if "weight" in options and each_way and not self.directed:
            weights = np.where(proper, weights / 2, weights)
        weights = weights * (proper | options["self_loops"]).to_numpy()
        if "half_life" in options:
            now = rows["when"][weights > 0].max() if now is None else now
            weights = weights * 2 ** ((rows["when"].to_numpy() - now) / options["half_life"])
        a = np.zeros((SIZE, SIZE))
        np.add.at(a, (rows["from"], rows["to"]), weights)
        a = a if self.directed else a + a.T - np.diag(a.diagonal())
        is_weighted = bool(options.keys() & {"weight", "half_life"})
        a[a > 0] **= options.get("weight_power", 1) if is_weighted else 0
        order = np.argsort(np.arange(SIZE) % 2 * options["bipartite"], kind="stable")
        return a[np.ix_(order, order)]

    def flags(self):
        words = []
        for key, value in self.options.items():
            flag = f"--{key.replace('_', '-')}"
            if value is True:
                words.append(flag)
            elif value is not False:
                words += [flag, value]
        return words


class Spy:
    """An index that keeps the matrices that it is handed."""

    def __init__(self):
        self.seen = []

    def __call__(self, adjacency, epsilon=0.1):
        self.seen.append(a := adjacency.toarray())
        return a @ a + epsilon * a @ a @ a
