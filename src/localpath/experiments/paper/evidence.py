"""A verdict on a broad statement, from the evidence for it and against it."""

from enum import Enum, auto
from typing import NamedTuple

import pandas as pd

from localpath.experiments.paper.claims.verdicts import NOT_RUN
from localpath.support.wording import join_words

HOLDS = "holds"
HOLDS_IN_PART = "holds in part"
FAILS = "fails"


class Side(Enum):
    FOR = auto()
    AGAINST = auto()
    NEITHER = auto()


class Evidence(NamedTuple):
    side: Side
    sentence: str

    @classmethod
    def for_if(cls, condition: object, sentence: str) -> "Evidence":
        """It counts for the statement if the condition is true, and against it if not."""
        return cls(Side.FOR if condition else Side.AGAINST, sentence)


class Conclusion(NamedTuple):
    conclusion: str
    verdict: str
    evidence: str


def weigh(conclusion: str, *evidence: Evidence) -> Conclusion:
    sides = {piece.side for piece in evidence}
    if Side.FOR in sides and Side.AGAINST in sides:
        verdict = HOLDS_IN_PART
    elif Side.FOR in sides:
        verdict = HOLDS
    elif Side.AGAINST in sides:
        verdict = FAILS
    else:
        verdict = NOT_RUN
    return Conclusion(conclusion, verdict, " ".join(piece.sentence for piece in evidence))


def format_range(values: pd.Series, spec: str) -> str:
    """Such as "2 to 5", or "2" where both ends print alike."""
    lowest = format(values.min(), spec)
    highest = format(values.max(), spec)
    if lowest == highest:
        return lowest
    return f"{lowest} to {highest}"


def name_networks(values: pd.Series) -> str:
    """The networks to which the values belong, as a list in a sentence."""
    return join_words(values.index)
