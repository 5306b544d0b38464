"""One rule for each kind of claim. A rule with nothing to judge says `not run`."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from localpath.statistics.estimates import critical_t, standard_error
from localpath.support.arrays import Array

REPRODUCED = "reproduced"
DIFFERS = "differs"
NOT_RUN = "not run"
#: Only a claim on time can be this, and it is listed only if one is.
UNDECIDED = "undecided"
VERDICTS = (REPRODUCED, DIFFERS, NOT_RUN)

MEASURED = "measured"
CONFIDENCE_LEVEL = 0.99
#: An index matches Katz, or is "competitive", if its mean AUC is less than this many percent lower.
COMPETITIVE_PERCENT = 5
#: A difference is fragile if it is less than this many times its margin of error.
_FRAGILE_BELOW = 1.5
FRAGILE_NOTE = "This verdict rests on noise."


class Outcome(NamedTuple):
    """What a rule finds."""

    #: Our value, as it is printed.
    ours: str
    verdict: str
    note: str = ""
    #: Whether another seed could well change the verdict.
    fragile: bool = False
    #: For a sampled value: the data rule out a larger gap between it and the paper's.
    largest_gap: float | None = None

    def add_note(self, note: str) -> "Outcome":
        """Add a remark, unless the claim was not run."""
        if self.verdict == NOT_RUN:
            return self
        return self._replace(note=f"{self.note} {note}".strip())


class Claim(NamedTuple):
    """A row of claims.csv: what the paper says and where, and then the fields of an `Outcome`."""

    place: str
    dataset: str
    quantity: str
    paper: str
    ours: str
    verdict: str
    note: str
    fragile: bool = False
    largest_gap: float | None = None
    #: The claim that this one repeats.
    same_as: str = ""
    #: Only a measured claim is a test of the paper. The others are a repeat, a theorem, or hold by
    #: construction.
    kind: str = MEASURED
    #: For a claim that differs, the key of its group in published.yaml.
    cause: str = ""
    #: "networks" if it only describes the data, and else "indices".
    about: str = "indices"


#: The order of the columns in claims.csv. Any later field follows these.
CLAIM_COLUMNS = (
    "place",
    "dataset",
    "quantity",
    "paper",
    "ours",
    "verdict",
    "note",
    "same_as",
    "kind",
    "fragile",
    "cause",
)


def not_run(note: str = "The config does not run this experiment.") -> Outcome:
    return Outcome("", NOT_RUN, note)


def holds(condition: object, ours: str, note: str = "") -> Outcome:
    """The claim is reproduced if the condition is true."""
    return Outcome(ours, REPRODUCED if condition else DIFFERS, note)


def exact(printed: str, value: float) -> Outcome:
    """The value rounds to the printed digits."""
    ours = f"{value:.{_count_decimals(printed)}f}"
    return holds(float(ours) == float(printed), ours)


def sampled(
    printed: str, values: Array, paper_count: int, rounding: float | None = None
) -> Outcome:
    """The two means agree, given the sampling error of both and the paper's rounding.

    The paper gives no spread, so its `paper_count` realisations are taken to vary as ours do.
    `rounding` is half a unit of the last printed digit, unless it is given.
    """
    if len(values) < 2:
        return _too_few(values)
    decimals = _count_decimals(printed)
    if rounding is None:
        rounding = 0.5 * 10.0**-decimals
    error = values.std(ddof=1) * np.sqrt(1 / len(values) + 1 / paper_count)
    allowed_gap = critical_t(len(values), CONFIDENCE_LEVEL) * error + rounding
    gap = values.mean() - float(printed)
    largest_gap = float(abs(gap) + allowed_gap)

    spec = f".{decimals + 1}f"
    note = (
        f"Standard error {standard_error(values):{spec}}, from {len(values)} realisations. "
        f"The gap is {gap:+{spec}}, and sampling and rounding allow ±{allowed_gap:{spec}}. "
        f"The data rule out a gap above {largest_gap:{spec}}."
    )
    outcome = holds(abs(gap) <= allowed_gap, format(values.mean(), spec), note)
    return outcome._replace(largest_gap=largest_gap)


def ahead(first: Array, second: Array) -> Outcome:
    """Paired by split, the whole confidence interval of first − second lies above zero."""
    for values in (first, second):
        if len(values) < 2:
            return _too_few(values)
    differences = first - second
    lead = differences.mean()
    margin = margin_of_error(differences)
    outcome = holds(lead > margin, f"by {lead:+.4f} ± {margin:.4f}")
    if abs(lead) <= margin:
        outcome = outcome.add_note("The difference is within sampling error.")
    return outcome._replace(fragile=bool(abs(lead) < _FRAGILE_BELOW * margin))


def is_clearly_ahead(first: Array, second: Array) -> bool:
    return ahead(first, second).verdict == REPRODUCED


def highest(winner: str, aucs: Mapping[str, Array]) -> Outcome:
    """This index has the highest mean."""
    if any(len(values) == 0 for values in aucs.values()):
        return not_run()
    first, second, *_ = sorted(aucs, key=lambda index: aucs[index].mean(), reverse=True)
    lead = ahead(aucs[first], aucs[second])
    outcome = holds(first == winner, first)
    if lead.verdict != NOT_RUN:
        outcome = outcome.add_note(f"{first} leads {second} {lead.ours}.")
    return outcome._replace(fragile=lead.verdict == DIFFERS)


def within(percent: float, values: Array, best: Array) -> Outcome:
    """On the same splits, the mean falls short of the other by less than this percentage."""
    if len(values) == 0 or len(best) == 0:
        return not_run()
    loss = 100 * (1 - values.mean() / best.mean())
    direction = "lower" if loss >= 0 else "higher"
    outcome = holds(loss < percent, f"{abs(loss):.2f}% {direction}")
    is_paired = len(values) == len(best) and len(best) > 1
    if not is_paired:
        return outcome
    worst_loss = max(0, loss + 100 * margin_of_error(best - values) / best.mean())
    return outcome.add_note(f"The data rule out a loss above {worst_loss:.2f}%.")


def everywhere(outcomes: Mapping[str, Outcome]) -> Outcome:
    """A statement about a figure holds at each of its points that were run."""
    if not outcomes:
        return not_run()
    run_count = 0
    failures = []
    for point, outcome in outcomes.items():
        if outcome.verdict != NOT_RUN:
            run_count += 1
        if outcome.verdict == DIFFERS:
            failures.append(f"{point} ({outcome.ours})")
    if run_count == 0:
        return next(iter(outcomes.values()))  # Its note says why.

    overall = holds(not failures, f"at {run_count - len(failures)} of {run_count} points")
    if failures:
        overall = overall.add_note(f"Not at {'; '.join(failures)}.")
    return overall


def format_ratio(value: float) -> str:
    if value >= 100:
        return f"{value:.0f}"
    return f"{value:.3g}"


def _count_decimals(printed: str) -> int:
    return len(printed.partition(".")[2])


def margin_of_error(values: Array) -> float:
    """Half the width of the confidence interval of the mean."""
    return critical_t(len(values), CONFIDENCE_LEVEL) * standard_error(values)


def _too_few(values: Array) -> Outcome:
    if len(values) == 0:
        return not_run()
    return not_run("A test needs two realisations or more.")
