"""One rule for each kind of claim. A rule with nothing to judge says `not run`."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.statistics.estimates import critical_t, standard_error

REPRODUCED, DIFFERS, NOT_RUN = VERDICTS = "reproduced", "differs", "not run"
MEASURED = "measured"
LEVEL = 0.99
#: An index matches Katz, or is "competitive", if its mean AUC is less than this many percent lower.
COMPETITIVE_PERCENT = 5
#: Ratios of times, taken on other hardware, must agree within this factor.
RATIO_FACTOR = 10


class Outcome(NamedTuple):
    ours: str
    verdict: str
    note: str = ""
    #: Whether another seed could well change the verdict.
    fragile: bool = False
    #: For a sampled value: the data rule out a larger gap between it and the paper's.
    largest_gap: float | None = None

    def noting(self, note: str) -> "Outcome":
        """Add a remark to a claim that was run."""
        return (
            self if self.verdict == NOT_RUN else self._replace(note=f"{self.note} {note}".strip())
        )


class Claim(NamedTuple):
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
    *("place", "dataset", "quantity", "paper", "ours", "verdict", "note"),
    *("same_as", "kind", "fragile", "cause"),
)


def not_run(note: str = "The config does not run this experiment.") -> Outcome:
    return Outcome("", NOT_RUN, note)


def holds(condition: object, ours: str, note: str = "") -> Outcome:
    return Outcome(ours, REPRODUCED if condition else DIFFERS, note)


def decimals(printed: str) -> int:
    return len(printed.partition(".")[2])


def exact(printed: str, value: float) -> Outcome:
    """The value rounds to the printed digits."""
    ours = f"{value:.{decimals(printed)}f}"
    return holds(float(ours) == float(printed), ours)


def sampled(
    printed: str, values: Array, paper_count: int, rounding: float | None = None
) -> Outcome:
    """The two means agree, given the sampling error of both and the paper's rounding.

    The paper gives no spread, so its realisations are taken to vary as ours do.
    """
    if len(values) < 2:
        return _too_few(values)
    rounding = 0.5 * 10.0 ** -decimals(printed) if rounding is None else rounding
    error = values.std(ddof=1) * np.sqrt(1 / len(values) + 1 / paper_count)
    gap, allowed = values.mean() - float(printed), critical_t(len(values), LEVEL) * error + rounding
    digits = decimals(printed) + 1
    outcome = holds(
        abs(gap) <= allowed,
        f"{values.mean():.{digits}f}",
        f"Standard error {standard_error(values):.{digits}f}, from {len(values)} realisations. "
        f"The gap is {gap:+.{digits}f}, and sampling and rounding allow ±{allowed:.{digits}f}. "
        f"The data rule out a gap above {abs(gap) + allowed:.{digits}f}.",
    )
    return outcome._replace(largest_gap=float(abs(gap) + allowed))


def ahead(first: Array, second: Array) -> Outcome:
    """Paired by split, the whole confidence interval of first − second lies above zero."""
    if min(len(first), len(second)) < 2:
        return _too_few(first if len(first) < 2 else second)
    differences = first - second
    margin = critical_t(len(differences), LEVEL) * standard_error(differences)
    mean = differences.mean()
    note = "The difference is within sampling error." if abs(mean) <= margin else ""
    outcome = holds(mean > margin, f"by {mean:+.4f} ± {margin:.4f}", note)
    return outcome._replace(fragile=bool(abs(mean) < 1.5 * margin))


def highest(winner: str, aucs: Mapping[str, Array]) -> Outcome:
    """This index has the highest mean."""
    if not all(map(len, aucs.values())):
        return not_run()
    first, second = sorted(aucs, key=lambda index: -aucs[index].mean())[:2]
    lead = ahead(aucs[first], aucs[second])
    note = f"{first} leads {second} {lead.ours}." if lead.ours else ""
    return holds(first == winner, first, note)._replace(fragile=lead.verdict == DIFFERS)


def within(percent: float, values: Array, best: Array) -> Outcome:
    """On the same splits, the mean falls short of the other by less than this percentage."""
    if not len(values) or not len(best):
        return not_run()
    loss = 100 * (1 - values.mean() / best.mean())
    outcome = holds(loss < percent, f"{abs(loss):.2f}% {'lower' if loss >= 0 else 'higher'}")
    if len(values) == len(best) > 1:
        margin = critical_t(len(best), LEVEL) * standard_error(best - values)
        worst = max(0, loss + 100 * margin / best.mean())
        return outcome.noting(f"The data rule out a loss above {worst:.2f}%.")
    return outcome


def everywhere(outcomes: Mapping[str, Outcome]) -> Outcome:
    """A statement about a figure holds at each of its points."""
    ran = {point: outcome for point, outcome in outcomes.items() if outcome.verdict != NOT_RUN}
    if not ran:
        return next(iter(outcomes.values()), not_run())
    failed = [f"{point} ({own.ours})" for point, own in ran.items() if own.verdict == DIFFERS]
    note = f"Not at {'; '.join(failed)}." if failed else ""
    return holds(not failed, f"at {len(ran) - len(failed)} of {len(ran)} points", note)


def exponent(power: int, slope: float) -> Outcome:
    """The fitted log-log slope rounds to the power."""
    return not_run() if np.isnan(slope) else holds(abs(slope - power) < 0.5, f"{slope:.2f}")


def ratio(paper: float, ours: float) -> Outcome:
    return holds(1 / RATIO_FACTOR <= ours / paper <= RATIO_FACTOR, spell_ratio(ours))


def spell_ratio(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def _too_few(values: Array) -> Outcome:
    return not_run("A test needs two realisations or more.") if len(values) else not_run()
