"""The three files of verdicts, counted and grouped for the text."""

import re
from collections import Counter

import pandas as pd

from localpath.experiments.paper.claims.verdicts import (
    DIFFERS,
    MEASURED,
    NOT_RUN,
    REPRODUCED,
    UNDECIDED,
)
from localpath.experiments.paper.evidence import FAILS, HOLDS, HOLDS_IN_PART
from localpath.experiments.paper.names import TABLE_INDICES
from localpath.experiments.paper.published import published
from localpath.experiments.paper.statements import STATEMENTS, Statement
from localpath.reporting.results import Results
from localpath.reporting.tables import Cell, PrintedTable
from localpath.support.files import Row
from localpath.support.wording import join_words

#: What is said of one thing with this verdict, and of several.
_VERBS = {
    REPRODUCED: ("is reproduced", "are reproduced"),
    DIFFERS: ("differs", "differ"),
    UNDECIDED: ("is undecided", "are undecided"),
    HOLDS: ("holds", "hold"),
    HOLDS_IN_PART: ("holds in part", "hold in part"),
    FAILS: ("fails", "fail"),
    NOT_RUN: ("was not run", "were not run"),
}
_NOT_COUNTED = {"repeat": "a repeat", "theorem": "a theorem", "construction": "by construction"}


def tally(verdicts: pd.Series) -> str:
    """The verdicts, counted in words.

    >>> tally(pd.Series(["fails", "holds", "holds"])), tally(pd.Series(["fails", "fails"]))
    ('2 hold and 1 fails', 'both fail')
    """
    counts = Counter(verdicts)
    parts = []
    for verdict, (singular, plural) in _VERBS.items():
        if counts[verdict]:
            parts.append(f"{counts[verdict]} {singular if counts[verdict] == 1 else plural}")
    if len(parts) == 1 and len(verdicts) > 1:
        return f"all {parts[0]}".replace("all 2 ", "both ")
    return join_words(parts or ["none was run"])


class Verdicts:
    tally = staticmethod(tally)

    def __init__(self, results: Results) -> None:
        self._results = results
        self.claims = self._with_labels("claims")
        self.conclusions = self._with_labels("conclusions")
        explanations = self._with_labels("explanations")
        self.explanations = explanations[explanations["verdict"] != NOT_RUN]

        self.measured = self.claims[self.claims["kind"] == MEASURED]
        # Earlier releases wrote no column `about`.
        is_on_networks = self.measured.reindex(columns=["about"])["about"] == "networks"
        self.on_networks = self.measured[is_on_networks]
        self.on_indices = self.measured[~is_on_networks]
        self.judged = self.measured[self.measured["verdict"] != NOT_RUN]
        self.on_figures = self.judged[self.judged["place"].str.startswith("Fig.")]
        #: The cells of Tables II and IV that hold an AUC.
        self.aucs = self.judged[self.judged["quantity"].isin(TABLE_INDICES)]

    def _with_labels(self, name: str) -> pd.DataFrame:
        table = self._results[name].copy()
        for column in {"conclusion", "explanation", "evidence", "note"} & set(table):
            table[column] = table[column].map(self.relabel)
        return table

    def relabel(self, sentence: str) -> str:
        """The verdicts name the paper's networks by their keys, and a user may have labels."""
        keys = "|".join(published()["datasets"])
        return re.sub(rf"\b({keys})\b", lambda match: self._results.label_of(match[0]), sentence)

    def main(self) -> list[tuple[Statement, Row, pd.DataFrame]]:
        """Each main conclusion: as stated, its row of conclusions.csv, and its claims."""
        rows = self.conclusions.to_dict("records")
        return [
            (statement, row, statement.select(self.claims))
            for statement, row in zip(STATEMENTS, rows)
        ]

    def main_table(self) -> PrintedTable:
        rows = []
        for number, (statement, row, _) in enumerate(self.main(), 1):
            both = [statement.verdict(self.claims), row["verdict"]]
            cells = [Cell(verdict, verdict=verdict) for verdict in both]
            rows.append([Cell(f"{number}. {statement.title}"), *cells])
        caption = (
            "“As published” grants the paper its own exceptions and its own protocol. “Under our "
            "controls” grants no exception, and asks more."
        )
        header = ["Conclusion", "As published", "Under our controls"]
        return PrintedTable(caption, header, rows, is_prose=True)

    def differing(self, claims: pd.DataFrame) -> list[Row]:
        return claims[claims["verdict"] == DIFFERS].to_dict("records")

    def differences(self) -> dict[str, list[Row]]:
        """The claims that are not plainly reproduced, under the heading of the cause."""
        groups = {}
        for cause, heading in published()["groups"].items():
            groups[heading] = self.differing(self.judged[self.judged["cause"] == cause])
        verdicts = self.judged["verdict"]
        is_fragile = (verdicts == REPRODUCED) & self.judged["fragile"].astype(bool)
        groups["Undecided"] = self.judged[verdicts == UNDECIDED].to_dict("records")
        groups["Reproduced, but resting on noise"] = self.judged[is_fragile].to_dict("records")
        return {heading: claims for heading, claims in groups.items() if claims}

    def list_table(self, claims: pd.DataFrame, caption: str) -> PrintedTable:
        rows = []
        for claim in claims.to_dict("records"):
            cells = [Cell(claim[key]) for key in ("place", "dataset", "quantity", "paper", "ours")]
            verdict = claim["verdict"]
            if claim["kind"] in _NOT_COUNTED:
                verdict += f" ({_NOT_COUNTED[claim['kind']]})"
            rows.append([*cells, Cell(verdict, verdict=claim["verdict"])])
        header = ["Place", "Network", "Quantity", "Paper", "Ours", "Verdict"]
        return PrintedTable(caption, header, rows, is_prose=True)
