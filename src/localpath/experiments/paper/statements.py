"""The paper's main conclusions as it states them, and the claims on which each rests."""

from typing import NamedTuple

import pandas as pd

from localpath.experiments.paper.claims.verdicts import (
    DIFFERS,
    MEASURED,
    NOT_RUN,
    REPRODUCED,
    UNDECIDED,
)


class Statement(NamedTuple):
    #: Its name in conclusions.csv.
    title: str
    sections: str
    #: In our words, with the paper's own exceptions.
    text: str
    #: A pattern for the `quantity` of its claims.
    quantities: str

    def select(self, claims: pd.DataFrame) -> pd.DataFrame:
        is_ours = claims["quantity"].str.fullmatch(self.quantities)
        return claims[is_ours & (claims["kind"] == MEASURED)]

    def verdict(self, claims: pd.DataFrame) -> str:
        """It is reproduced only if every one of its claims that was run is."""
        verdicts = set(self.select(claims)["verdict"])
        for verdict in (DIFFERS, UNDECIDED, REPRODUCED):
            if verdict in verdicts:
                return verdict
        return NOT_RUN


MORE_ACCURATE = Statement(
    "LP is more accurate than CN",
    "Sections III and IV",
    "At its optimal ε, which is negative on USAir, LP is ahead of CN on all six networks. It is "
    "ahead on the model too, if only slightly at a low or a high degree. The paper notes "
    "that both fall below 0.5 near p = 1, but not that LP loses its lead.",
    "LP ahead of CN",
)
COMPETITIVE = Statement(
    "LP is competitive with Katz",
    "Sections III and IV",
    "LP is about as accurate as Katz on every network but Grid, where Katz is far ahead. On the "
    "model the two are close at weak noise, and LP is ahead at high noise.",
    "LP against Katz.*|LP ahead of Katz.*|Katz ahead of LP",
)
CHEAPER = Statement(
    "LP is much cheaper than Katz on large, sparse networks",
    "Sections III to V",
    "LP's time grows as Nk³ with the number of nodes N and the degree k, and Katz's as N³. So LP "
    "is far quicker on a huge, sparse network, such as INT.",
    "time of Katz / LP|power of . in the time of (?:LP|Katz)",
)
NO_TUNING = Statement(
    "ε needs no tuning",
    "Section III and Table II",
    "A small fixed ε usually loses less than 1% of the best AUC. The paper takes 0.01, except on "
    "USAir, where it takes −0.01.",
    "fixed ε against the optimum",
)
LONGER_WALKS = Statement(
    "Longer walks help only where distances are long",
    "Appendix A",
    "Walks of length 4 help much only on Grid, whose distances are long. They do little for PPI, "
    "NS and INT, and they harm on USAir and PB.",
    "Improvement|n = . ahead of n = .",
)
STATEMENTS = [MORE_ACCURATE, COMPETITIVE, CHEAPER, NO_TUNING, LONGER_WALKS]
