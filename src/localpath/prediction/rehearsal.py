"""Rehearsing a prediction: hide some of the known links, and see where its list puts them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from localpath.errors import TooSmallError
from localpath.network.graph import Network
from localpath.network.pairs import find_sorted
from localpath.options.budget import announce_long_work
from localpath.prediction.chances import RankedList, RankHistogram, RehearsalCounts
from localpath.prediction.search import Prediction, Query, predict_links
from localpath.scoring.index import Context, Spec
from localpath.scoring.scores import Block, take
from localpath.scoring.shortlist import Shortlist
from localpath.splits.split import Split
from localpath.splits.time_split import require_times, split_by_time
from localpath.support.arrays import Array
from localpath.support.progress import show_progress
from localpath.support.runtime import parallel_map, serial_blas
from localpath.support.seeds import make_rng

N_FOLDS = 10
#: With fewer hidden links in all, the chances would be noise.
MIN_HIDDEN_LINKS = 50
#: A rehearsal is run again with longer lists if more than this share of them were too short.
_MAX_SHORT_LISTS = 0.05


@dataclass(frozen=True)
class Rehearsal(ABC):
    """The plan of the rehearsals for one prediction. `plan_rehearsal` chooses its form."""

    network: Network
    spec: Spec
    query: Query
    context: Context

    n_folds: ClassVar[int]
    #: What the expected hits mean. It follows "Expect about 3 of these 10".
    meaning: ClassVar[str]
    #: Whether the missing links are taken to be like the hidden ones, and to be there already.
    assumes_random_gaps: ClassVar[bool]

    @property
    def depth(self) -> int:
        """The ranks that are counted. Those beyond the list steady the curve at its end."""
        if self.query.per_node:
            return self.query.top + 3
        return self.query.top + max(self.query.top // 2, 50)

    @property
    def n_spare_pairs(self) -> int:
        """How many more pairs the real prediction must list, for the rehearsals to score again."""
        return 0

    def check(self) -> None:
        """Refuse, before any work, what is too small or too large."""
        n_hidden = self._count_links_to_hide()
        if n_hidden < MIN_HIDDEN_LINKS:
            raise TooSmallError(
                f"the network is too small to tell a chance: only {n_hidden} links could be hidden "
                f"to rehearse on, and it takes {MIN_HIDDEN_LINKS}. Leave out `chance` for the list."
            )
        if self.n_spare_pairs:
            return
        index = self.spec.index
        n_pairs = self.query.count_least_pairs(self.network)
        cost = index.cost(self.network, self.spec.grid(), self.context.budget, n_pairs)
        what = f"{index.label} with its rehearsals"
        self.context.budget.check(what, cost.repeat(1 + self.n_folds))
        announce_long_work(what, cost.repeat(1 + self.n_folds))

    def run(self, prediction: Prediction, missing: float) -> RehearsalCounts:
        """`prediction` is the real one, and `missing` is a share of the true links."""
        n_links = len(self.network.links)
        histogram = RankHistogram(self.depth)
        n_hidden = 0
        with serial_blas():
            for split, listed in self._list_pairs(prediction):
                n_hidden += n_links - len(split.training.links)
                listed = take(listed, listed.scores != 0)
                is_hidden = _are_hidden(split, listed)
                pairs = RankedList.from_block(listed, per_node=self.query.per_node)
                histogram.add(pairs, is_hidden, self._have_ranks(is_hidden))
        n_missing = n_links * missing / (1 - missing)
        base_rate = n_missing / max(self.network.absent_count, 1)
        return RehearsalCounts(histogram, self.n_folds, n_missing / n_hidden, base_rate)

    @abstractmethod
    def _count_links_to_hide(self) -> int: ...

    @abstractmethod
    def _list_pairs(self, prediction: Prediction) -> Iterator[tuple[Split, Block]]:
        """Each fold's split, and the best pairs of its training set."""

    @abstractmethod
    def _have_ranks(self, is_hidden: Array) -> Array:
        """Which of a fold's listed pairs stand for a place in the real list."""

    def _predict(self, split: Split, query: Query, top: int) -> Block:
        """Lists of at least `top` pairs, which are long enough even without their hidden links."""
        parameter = self.spec.single_parameter(split.training)
        while True:
            deeper = query._replace(top=top)
            budget = self.context.budget
            listed = predict_links(split.training, self.spec.index, parameter, deeper, budget)
            owners = RankedList.from_block(listed, per_node=query.per_node).owners
            lengths = np.bincount(owners)
            n_ranked = np.bincount(owners, self._have_ranks(_are_hidden(split, listed)))
            n_short = np.count_nonzero((lengths == top) & (n_ranked < query.top))
            if n_short <= _MAX_SHORT_LISTS * np.count_nonzero(lengths):
                return listed
            top *= 3


class RehearsalByFolds(Rehearsal):
    """Every link is hidden once, in one of ten random folds."""

    n_folds = N_FOLDS
    meaning = "to be real {spread}, if {share} of the links are missing at random."
    assumes_random_gaps = True

    @property
    def n_spare_pairs(self) -> int:
        """An index that keeps its fit scores only the real list again."""
        if not self.spec.index.shortcuts.keeps_its_fit:
            return 0
        return 2 * self.depth if self.query.per_node else 3 * self.depth + 500

    def _count_links_to_hide(self) -> int:
        return len(self.network.links)

    def _have_ranks(self, is_hidden: Array) -> Array:
        return ~is_hidden  # A known link is never in the real list.

    def _list_pairs(self, prediction: Prediction) -> Iterator[tuple[Split, Block]]:
        def rescore(fold: int) -> tuple[Split, Block]:
            split = self._hide_fold(fold)
            return split, self._rescore(split, prediction)

        if prediction.scores.on_network:
            yield from parallel_map(rescore, range(N_FOLDS), "rehearsals")
            return
        for fold in show_progress(range(N_FOLDS), "rehearsals"):
            split = self._hide_fold(fold)
            yield split, self._predict(split, self.query, 2 * self.depth)

    @cached_property
    def _shuffled_links(self) -> Array:
        return make_rng(self.context.seed, "", 0, "folds").permutation(len(self.network.links))

    def _hide_fold(self, fold: int) -> Split:
        return Split.from_held_out(self.network, np.sort(self._shuffled_links[fold::N_FOLDS]))

    def _rescore(self, split: Split, prediction: Prediction) -> Block:
        """The real prediction's best pairs and the hidden links, by what the index has learnt."""
        assert prediction.scores.on_network is not None
        best = np.column_stack([prediction.best.sources, prediction.best.targets])
        pairs = np.concatenate([best, self.query.admit(self.network, split.probe)])
        scores = prediction.scores.on_network(split.training).of_pairs(self.network.orient(pairs))
        shortlist = Shortlist(max(len(pairs), 1), tolerance=0, per_node=self.query.per_node)
        return shortlist.rank(Block.from_pairs(pairs, scores))


class RehearsalByTime(Rehearsal):
    """The latest tenth of the links is hidden, and stands for the links that come next."""

    n_folds = 1
    meaning = (
        "to be linked {spread} by the time that {share} of all the links are new, if the next "
        "links come as the latest ones did."
    )
    assumes_random_gaps = False

    def _count_links_to_hide(self) -> int:
        require_times(self.network)
        return round(len(self.network.links) / N_FOLDS)

    def _have_ranks(self, is_hidden: Array) -> Array:
        return np.ones_like(is_hidden)

    def _list_pairs(self, prediction: Prediction) -> Iterator[tuple[Split, Block]]:
        split, query = self._hide_latest_links()
        yield split, self._predict(split, query, self.depth)

    def _hide_latest_links(self) -> tuple[Split, Query]:
        """The earlier network lacks the latest nodes, so the query's nodes get new numbers."""
        numbered = replace(self.network, objects=np.arange(self.network.size).astype(object))
        split, _ = split_by_time(numbered, 1 / N_FOLDS, every_component=True, repeats=False)
        assert split.training.objects is not None
        old_numbers = split.training.objects.astype(np.int64)

        def renumber(nodes: Array | None) -> Array | None:
            if nodes is None:
                return None
            new_numbers = find_sorted(old_numbers, nodes)
            if new_numbers.max() < 0:
                raise TooSmallError(
                    "these nodes have only the latest links, so no past can tell a chance"
                )
            return new_numbers[new_numbers >= 0]

        query = self.query
        return split, query._replace(
            sources=renumber(query.sources), targets=renumber(query.targets)
        )


def plan_rehearsal(network: Network, spec: Spec, query: Query, context: Context) -> Rehearsal:
    if context.split == "time":
        return RehearsalByTime(network, spec, query, context)
    return RehearsalByFolds(network, spec, query, context)


def _are_hidden(split: Split, listed: Block) -> Array:
    """No training link is listed, so any link of the full network is a hidden one."""
    return split.full_network.are_linked(np.column_stack([listed.sources, listed.targets]))
