"""A row of the benchmark's table."""

from typing import NamedTuple

from benchmarks.measure import Run


class Row(NamedTuple):
    work: str
    ours: str
    peer: str = ""
    outcome: str = ""
    target: str = ""
    met: bool | None = None


def spelled(value: Run | float) -> str:
    if isinstance(value, Run):
        return f"{value.seconds:.1f} s, {value.megabytes:.0f} MB"
    return f"{value:.3g} s"


def _seconds(value: Run | float) -> float:
    return value.seconds if isinstance(value, Run) else value


def faster(
    work: str, ours: Run | float, name: str, theirs: Run | float, least: float | None = None
) -> Row:
    ratio = _seconds(theirs) / _seconds(ours)
    row = Row(work, spelled(ours), f"{name} {spelled(theirs)}", f"{ratio:.1f}× as fast")
    return row if least is None else row._replace(target=f"≥ {least}×", met=ratio >= least)


def within(
    work: str, ours: Run | float, name: str, other: Run | float, most: float | None = None
) -> Row:
    ratio = _seconds(ours) / _seconds(other)
    row = Row(work, spelled(ours), f"{name} {spelled(other)}", f"{ratio:.2f}× the time")
    return row if most is None else row._replace(target=f"≤ {most}×", met=ratio <= most)


def capped(
    work: str, run: Run, seconds: float | None = None, gigabytes: float | None = None
) -> Row:
    limits = [(seconds, run.seconds, "s"), (gigabytes, run.megabytes / 1000, "GB")]
    target = ", ".join(f"≤ {limit} {unit}" for limit, _, unit in limits if limit)
    met = all(value <= limit for limit, value, _ in limits if limit) if target else None
    return Row(work, spelled(run), "", f"{run.cores:.1f} cores busy", target, met)
