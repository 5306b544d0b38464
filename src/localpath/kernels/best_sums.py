"""Each source's best targets by any sum over walks, chosen during the traversal.

All the steps but the last are taken first. They leave an *amount* on each inner node, and a
target's total is the sum of the amounts on the nodes that link to it. Nearly all the work would be
to spread the hubs' amounts over their many neighbours, so the hubs go last. Once they cannot lift
a new target into the list, they are only looked up for the targets that are still in the running.

Reference: this is MaxScore, of Turtle and Flood, Inf. Process. Manage. 31, 831 (1995).
"""

# Inside a kernel, NumPy's integers and Python's are the same thing.
# mypy: disable-error-code="assignment, operator, return-value"

from typing import NamedTuple

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.kernels.prefetch import look_ahead
from localpath.kernels.traversal import Accumulator, expand
from localpath.support.arrays import CSR, Array

#: How a total is divided by the degrees of the pair's ends. The indices have the same formulas.
UNDIVIDED, SALTON, JACCARD, SORENSEN, HUB_PROMOTED, HUB_DEPRESSED, PRODUCT = range(7)
#: An inner node with more links than this is a hub.
_HUB_DEGREE = 64
#: A search in a hub's row costs about as much as so many steps along it.
_STEPS_A_LOOKUP = 48
#: A look at the best targets so far costs about so many steps for each target.
_STEPS_A_LOOK = 6
#: The search for targets that every hub reaches ends after so many others.
_MAX_MISSES = 4


class Formula(NamedTuple):
    #: What a walk of 2, 3, … steps counts for. None is negative.
    factors: Array
    damping: Array
    division: int
    kx: Array
    ky: Array
    #: Scores this close, relatively, are a tie.
    tolerance: float


class Bounds(NamedTuple):
    #: For each node, its heaviest link, and the most that any pair of it can have as its total.
    heaviest: Array
    totals: Array
    least_ky: float


class Wanted(NamedTuple):
    top: int
    #: The links, and any further pairs that are not listed.
    taken: CSR
    left_size: int
    #: Whether a pair is taken only from its lower end.
    pairs_once: bool


class Scratch(NamedTuple):
    amounts: Array
    inner: Array
    #: The hubs among the inner nodes, and the most that those from each one on can add to a total.
    hubs: Array
    rests: Array
    #: Minus infinity marks a node that is no target.
    totals: Array
    reached: Array
    running: Array
    #: The best targets so far, as a heap with the worst at its root.
    best: Array
    best_scores: Array
    #: New targets that get all that the hubs can give, and their totals.
    sure: Array
    sure_totals: Array


def new_scratch(size: int, top: int) -> Scratch:
    amounts, totals, rests = np.zeros((3, size + 1))
    inner, hubs, reached, running = np.empty((4, size + 1), np.int64)
    best, sure = np.empty((2, top), np.int64)
    best_scores, sure_totals = np.empty((2, top))
    return Scratch(
        amounts, inner, hubs, rests, totals, reached, running, best, best_scores, sure, sure_totals
    )


@kernel
def find_best_sums(
    csr: CSR, formula: Formula, bounds: Bounds, wanted: Wanted, sources: Array, threshold: float,
    max_steps: int, walks: Accumulator, scratch: Scratch, pairs: Array, scores: Array,
) -> tuple[int, int, int]:  # fmt: skip
    """Fill `pairs` and `scores` with each source's best that reach `threshold`, in their order.

    Stop when they may not hold another source's, or after `max_steps`. Return the sources done, the
    pairs found, and the steps taken.
    """
    indptr = csr.indptr
    amounts, inner, hubs, rests, totals, reached = scratch[:6]
    n_rows = n_steps = 0
    for turn in range(len(sources)):
        if n_rows + wanted.top > len(scores) or n_steps > max_steps:
            return turn, n_rows, n_steps
        x = np.int64(sources[turn])
        look_ahead(csr, sources[min(turn + 1, len(sources) - 1)])
        if _most_from(csr, formula, bounds, x, bounds.totals[x]) < threshold:
            continue
        n_inner = _gather_amounts(csr, formula, x, walks, scratch)
        n_steps += 2 * n_inner
        most = 0.0
        for node in inner[:n_inner]:
            most += amounts[node] * bounds.heaviest[node]

        if _most_from(csr, formula, bounds, x, most) >= threshold:
            _mark_taken(wanted.taken, x, totals, -np.inf)
            n_reached = n_hubs = 0
            for node in inner[:n_inner]:
                degree = np.int64(indptr[node + 1]) - np.int64(indptr[node])
                if degree > _HUB_DEGREE:
                    hubs[n_hubs] = degree << 32 | node
                    n_hubs += 1
                else:
                    n_reached = _spread(csr, node, scratch, n_reached)
                    n_steps += degree
            if n_hubs > 1:
                hubs[:n_hubs].sort()
            rests[n_hubs] = 0
            for rank in range(n_hubs - 1, -1, -1):
                hub = hubs[rank] & 0xFFFFFFFF
                hubs[rank] = hub
                rests[rank] = rests[rank + 1] + amounts[hub] * bounds.heaviest[hub]

            n_reached, hub_steps = _add_hubs(
                csr, formula, bounds, wanted, x, threshold, scratch, n_hubs, n_reached
            )
            n_steps += hub_steps + n_reached
            n_best = _choose(formula, wanted, x, threshold, scratch, n_reached)
            _write_in_order(formula.tolerance, x, scratch, n_best, pairs[n_rows:], scores[n_rows:])
            n_rows += n_best
            for y in reached[:n_reached]:
                totals[y] = 0
            _mark_taken(wanted.taken, x, totals, 0.0)
        for node in inner[:n_inner]:
            amounts[node] = 0
    return len(sources), n_rows, n_steps


@subroutine
def _gather_amounts(
    csr: CSR, formula: Formula, x: int, walks: Accumulator, scratch: Scratch
) -> int:
    """Walks of every length end in one last step, so their amounts are added before it."""
    expand(csr, formula.damping, x, np.int64(-1), walks)
    n_inner = 0
    for level in range(len(formula.factors)):
        for position in range(walks.sizes[level]):
            node = walks.reached[level, position]
            amount = formula.factors[level] * walks.walks[level, node]
            if len(formula.damping):
                amount *= formula.damping[node]
            walks.walks[level, node] = 0
            scratch.inner[n_inner] = node
            n_inner += int(scratch.amounts[node] == 0 and amount != 0)
            scratch.amounts[node] += amount
    return n_inner


@subroutine
def _mark_taken(taken: CSR, x: int, totals: Array, mark: float) -> None:
    totals[x] = mark
    for entry in range(taken.indptr[x], taken.indptr[x + 1]):
        totals[taken.indices[entry]] = mark


@subroutine
def _spread(csr: CSR, node: int, scratch: Scratch, n_reached: int) -> int:
    indptr, indices, weights = csr
    totals = scratch.totals
    amount = scratch.amounts[node]
    count = np.uint64(n_reached)
    for entry in range(indptr[node], indptr[node + 1]):
        y = indices[entry]
        added = amount * weights[entry] if len(weights) else amount
        scratch.reached[count] = y
        count += np.uint64((totals[y] == 0) & (added != 0))
        totals[y] += added
    return np.int64(count)


@subroutine
def _add_hubs(
    csr: CSR, formula: Formula, bounds: Bounds, wanted: Wanted, x: int, threshold: float,
    scratch: Scratch, n_hubs: int, n_reached: int,
) -> tuple[int, int]:  # fmt: skip
    """From the smallest hub up. Return the targets that are reached then, and the steps taken."""
    needed = threshold
    n_steps = next_look = 0
    for rank in range(n_hubs):
        hub = scratch.hubs[rank]
        degree = np.int64(csr.indptr[hub + 1]) - np.int64(csr.indptr[hub])
        most = _most_from(csr, formula, bounds, x, scratch.rests[rank])
        n_sure = 0
        # As much work lies between two looks as one of them costs.
        if most >= needed and n_steps + degree >= next_look:
            next_look = n_steps + _STEPS_A_LOOK * n_reached
            if _choose(formula, wanted, x, needed, scratch, n_reached) == wanted.top:
                needed = max(needed, scratch.best_scores[0] * (1 - 2 * formula.tolerance))
            if most >= needed:
                n_sure = _find_sure_targets(csr, formula, wanted, x, most, scratch, rank, n_hubs)
        if most < needed or n_sure:
            n_steps += _look_up_hubs(
                csr, formula, wanted, x, needed, scratch, rank, n_hubs, n_reached
            )
            for position in range(n_sure):
                scratch.totals[scratch.sure[position]] = scratch.sure_totals[position]
                scratch.reached[n_reached + position] = scratch.sure[position]
            return n_reached + n_sure, n_steps
        n_reached = _spread(csr, hub, scratch, n_reached)
        n_steps += degree
    return n_reached, n_steps


@subroutine
def _find_sure_targets(
    csr: CSR, formula: Formula, wanted: Wanted, x: int, most: float, scratch: Scratch,
    rank: int, n_hubs: int,
) -> int:  # fmt: skip
    """A listful of new targets that score `most`, or none. Any later one could only tie."""
    hub = scratch.hubs[rank]
    first, stop = _target_range(wanted, x)
    n_sure = n_misses = 0
    for entry in range(_find_entry(csr, hub, first), np.int64(csr.indptr[hub + 1])):
        y = np.int64(csr.indices[entry])
        if y >= stop or n_misses > _MAX_MISSES:
            break
        if scratch.totals[y] != 0:
            continue
        total = scratch.amounts[hub] * (csr.data[entry] if len(csr.data) else 1.0)
        for other in range(n_hubs - 1, rank, -1):
            weight = _weight_between(csr, scratch.hubs[other], y)
            if not weight:
                break
            total += scratch.amounts[scratch.hubs[other]] * weight
        if _divide(formula, total, x, formula.ky[y]) < most * (1 - formula.tolerance / 4):
            n_misses += 1
            continue
        scratch.sure[n_sure] = y
        scratch.sure_totals[n_sure] = total
        n_sure += 1
        if n_sure == wanted.top:
            return n_sure
    return 0


@subroutine
def _look_up_hubs(
    csr: CSR, formula: Formula, wanted: Wanted, x: int, needed: float, scratch: Scratch,
    first_rank: int, n_hubs: int, n_reached: int,
) -> int:  # fmt: skip
    """Complete the totals of the targets that can still reach `needed`. Return the steps taken."""
    indptr, indices, weights = csr
    totals = scratch.totals
    running = scratch.running
    first, stop = _target_range(wanted, x)
    n_running = n_steps = 0
    for position in range(n_reached):
        running[n_running] = scratch.reached[position]
        n_running += int(first <= scratch.reached[position] < stop)
    for rank in range(first_rank, n_hubs):
        n_before = n_running
        n_running = 0
        for position in range(n_before):
            y = running[n_running] = running[position]
            most = _divide(formula, totals[y] + scratch.rests[rank], x, formula.ky[y])
            n_running += int(most >= needed)

        hub = scratch.hubs[rank]
        amount = scratch.amounts[hub]
        degree = np.int64(indptr[hub + 1]) - np.int64(indptr[hub])
        n_steps += n_before + min(degree, _STEPS_A_LOOKUP * n_running)
        if _STEPS_A_LOOKUP * n_running < degree:
            for position in range(n_running):
                y = running[position]
                totals[y] += amount * _weight_between(csr, hub, y)
            continue
        for entry in range(indptr[hub], indptr[hub + 1]):
            added = amount * weights[entry] if len(weights) else amount
            totals[indices[entry]] += added * (totals[indices[entry]] > 0)
    return n_steps


@subroutine
def _find_entry(csr: CSR, node: int, target: int) -> int:
    """The first entry of the node's row that is not below the target."""
    low = np.int64(csr.indptr[node])
    length = np.int64(csr.indptr[node + 1]) - low
    while length > 0:
        half = length >> 1
        is_below = np.int64(csr.indices[low + half] < target)
        low += is_below * (length - half)
        length = half
    return low


@subroutine
def _weight_between(csr: CSR, node: int, target: int) -> float:
    entry = _find_entry(csr, node, target)
    if entry == csr.indptr[node + 1] or csr.indices[entry] != target:
        return 0.0
    return csr.data[entry] if len(csr.data) else 1.0


@subroutine
def _target_range(wanted: Wanted, x: int) -> tuple[int, int]:
    size = len(wanted.taken.indptr) - 1
    if wanted.left_size:
        return (wanted.left_size, size) if x < wanted.left_size else (0, wanted.left_size)
    return (x + 1 if wanted.pairs_once else 0), size


@subroutine
def _divide(formula: Formula, total: float, x: int, ky: float) -> float:
    if formula.division == UNDIVIDED:
        return total
    kx = formula.kx[x]
    if formula.division == SALTON:
        return total / np.sqrt(kx * ky)
    if formula.division == JACCARD:
        return total / (kx + ky - total)
    if formula.division == SORENSEN:
        return 2 * total / (kx + ky)
    if formula.division == HUB_PROMOTED:
        return total / min(kx, ky)
    if formula.division == HUB_DEPRESSED:
        return total / max(kx, ky)
    return total / (kx * ky)


@subroutine
def _most_from(csr: CSR, formula: Formula, bounds: Bounds, x: int, total: float) -> float:
    """The highest score of a target with up to this total. Without weights, ky is at least that."""
    least_ky = bounds.least_ky if len(csr.data) else max(bounds.least_ky, total)
    return _divide(formula, total, x, least_ky)


@subroutine
def _choose(
    formula: Formula, wanted: Wanted, x: int, needed: float, scratch: Scratch, n_reached: int
) -> int:
    """Put the best of the reached targets into the heap, and return their number."""
    best, scores = scratch.best, scratch.best_scores
    first, stop = _target_range(wanted, x)
    n_best = 0
    for position in range(n_reached):
        y = scratch.reached[position]
        score = scratch.totals[y]
        if formula.division != UNDIVIDED:
            score = _divide(formula, score, x, formula.ky[y])
        if score < needed or not first <= y < stop:
            continue
        if n_best < wanted.top:
            best[n_best] = y
            scores[n_best] = score
            n_best += 1
            if n_best == wanted.top:
                _make_heap(formula.tolerance, best, scores, n_best)
        elif _is_worse(formula.tolerance, scores[0], best[0], score, y):
            _sink(formula.tolerance, best, scores, n_best, 0, y, score)
            needed = max(needed, scores[0] * (1 - 2 * formula.tolerance))
    if n_best < wanted.top:
        _make_heap(formula.tolerance, best, scores, n_best)
    return n_best


@subroutine
def _is_worse(tolerance: float, score: float, node: int, other_score: float, other: int) -> bool:
    if abs(score - other_score) <= tolerance * min(score, other_score):
        return node > other
    return score < other_score


@subroutine
def _make_heap(tolerance: float, best: Array, scores: Array, size: int) -> None:
    for place in range(size // 2 - 1, -1, -1):
        _sink(tolerance, best, scores, size, place, best[place], scores[place])


@subroutine
def _sink(
    tolerance: float, best: Array, scores: Array, size: int, place: int, node: int, score: float
) -> None:
    """Put the node at this place of the heap, and move it down past all that are worse."""
    while 2 * place + 1 < size:
        child = 2 * place + 1
        right = min(child + 1, size - 1)
        if _is_worse(tolerance, scores[right], best[right], scores[child], best[child]):
            child = right
        if not _is_worse(tolerance, scores[child], best[child], score, node):
            break
        best[place] = best[child]
        scores[place] = scores[child]
        place = child
    best[place] = node
    scores[place] = score


@subroutine
def _write_in_order(
    tolerance: float, x: int, scratch: Scratch, n_best: int, pairs: Array, scores: Array
) -> None:
    """The pairs of a near-tie all get its first score."""
    best, best_scores = scratch.best, scratch.best_scores
    for row in range(n_best - 1, -1, -1):
        pairs[row, 0] = x
        pairs[row, 1] = best[0]
        scores[row] = best_scores[0]
        _sink(tolerance, best, best_scores, row, 0, best[row], best_scores[row])
    for row in range(1, n_best):
        if abs(scores[row] - scores[row - 1]) <= tolerance * scores[row]:
            scores[row] = scores[row - 1]
