"""The AUC of CN, LP and Katz on each dataset. The rule `my_figure` in the Snakefile runs this."""

from typing import TYPE_CHECKING

import matplotlib.pyplot as plt
import pandas as pd

if TYPE_CHECKING:  # Snakemake sets this name when it runs the script.
    from snakemake.iocontainers import snakemake

plt.style.use("localpath.figures")

table = pd.read_csv(snakemake.input.accuracy, converters={"dataset": str})
entries = snakemake.config["datasets"]
table["label"] = [entries.get(key, {}).get("label", key) for key in table["dataset"]]

figure, axes = plt.subplots(layout="constrained")
for index, marker in [("CN", "o"), ("LP", "^"), ("Katz", "s")]:
    rows = table[table["index"] == index]
    axes.errorbar(rows["label"], rows["auc_mean"], rows["auc_sd"], fmt=marker, label=index)
axes.set_xlabel("Network")
axes.set_ylabel("Accuracy (AUC)")
axes.legend()
figure.savefig(snakemake.output[0])
