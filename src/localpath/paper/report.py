"""The report as one HTML page, and its snapshot in Markdown for the docs."""

import base64
from pathlib import Path
from typing import Any

import jinja2
import yaml

from localpath.paper.claims.verdicts import VERDICTS
from localpath.paper.tables import TABLES
from localpath.pipeline import provenance
from localpath.reporting.results import Results
from localpath.reporting.tabular import markdown, markdown_text

_SPREAD = "Bars show one standard deviation over the realisations."
_SLOPES = f"Lines are fitted to the larger half of the points. {_SPREAD}"
FIGURES = {
    "Fig. 1": ("fig1_noise", f"Accuracy against noise, at the optimal parameters. {_SPREAD}"),
    "Fig. 2": ("fig2_density", f"Accuracy against degree, at the optimal parameters. {_SPREAD}"),
    "Fig. 3": (
        "fig3_traversal",
        "Step 2 counts the walks of length 2, and step 3 those of length 3.",
    ),
    "Fig. 4": ("fig4_time_size", f"Time against the number of nodes. {_SLOPES}"),
    "Fig. 5": ("fig5_time_degree", f"Time against the degree. {_SLOPES}"),
}
DIAGNOSTICS = {
    "Every AUC against the paper's": (
        "agreement",
        "The AUC cells of Tables II and IV. Bars show one standard error of our mean.",
    ),
    "The AUC against ε and β": (
        "parameters",
        "Mean AUC at each parameter. Each panel has its own scale, and a star marks the optimum.",
    ),
}


def report_page(results: Results, config: dict[str, Any]) -> str:
    def embedded(name: str) -> str:
        picture = (results.root / "figures" / f"{name}.png").read_bytes()
        return f"data:image/png;base64,{base64.b64encode(picture).decode()}"

    return _template("report.html").render(
        **_content(results),
        comparison=_comparison(results),
        embedded=embedded,
        config=config,
        config_text=yaml.safe_dump(
            config, sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
        datasets=results["topology"].fillna("").to_dict("records"),
        commit=provenance.commit(),
    )


def snapshot_page(results: Results, seed: int) -> str:
    page = _template("snapshot.md")
    return page.render(**_content(results), seed=seed, markdown=markdown, text=markdown_text)


def _template(name: str) -> jinja2.Template:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=jinja2.select_autoescape(),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    ).get_template(name)


def _content(results: Results) -> dict[str, Any]:
    claims = results["claims"].to_dict("records")
    places = ("Table I", "Table II", "Table III", "Table IV")
    accuracy = results.where("accuracy").dropna(subset="validated_auc_mean")
    accuracy = accuracy.assign(bias=accuracy["auc_mean"] - accuracy["validated_auc_mean"])
    timed = ("timing", "timing_nodes", "timing_degree")
    return {
        "claims": claims,
        "counts": {v: sum(claim["verdict"] == v for claim in claims) for v in VERDICTS},
        "by_place": {
            place: (int((verdicts == "reproduced").sum()), len(verdicts))
            for place, verdicts in results["claims"].groupby("place", sort=False)["verdict"]
        },
        "differences": _differences(claims),
        "missing": list(results["topology"].query("status != 'ok'")["dataset"]),
        "tables": {place: table(results, True) for place, table in zip(places, TABLES.values())},
        "figures": FIGURES,
        "diagnostics": DIAGNOSTICS,
        "tuning": accuracy.sort_values("bias", ascending=False).to_dict("records"),
        "versions": ", ".join(f"{name} {number}" for name, number in provenance.versions().items()),
        "hardware": sorted({own for name in timed for own in results.values(name, "hardware")}),
    }


def _differences(claims: list[dict[str, str]]) -> list[dict[str, str]]:
    """A number that the paper prints in two tables is listed once, with both places."""
    listed: dict[tuple[str, ...], dict[str, str]] = {}
    for claim in (claim for claim in claims if claim["verdict"] == "differs"):
        key = tuple(value for column, value in claim.items() if column != "place")
        places = [listed[key]["place"]] if key in listed else []
        listed[key] = claim | {"place": " and ".join([*places, claim["place"]])}
    return list(listed.values())


def _comparison(results: Results) -> list[Any]:
    """The tables of `compare`, if it has been run."""
    needed = [f"results/compare/{name}.csv" for name in ("summary", "tests", "timing")]
    needed += [f"figures/compare_{name}.png" for name in ("ranks", "time")]
    if not all((results.root / path).exists() for path in needed):
        return []
    from localpath.reporting.comparison import metric_table

    return [metric_table(results, name) for name in results["compare/summary"]["metric"].unique()]
