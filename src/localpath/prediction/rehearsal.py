"""Rehearsing a prediction: hide some of the known links, and see where its list puts them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from localpath.errors import TooSmallError
from localpath.network.graph import Network
from localpath.network.pairs import find_sorted
from localpath.options.budget import Budget
from localpath.prediction.chances import RankedList, RankHistogram, RehearsalCounts
from localpath.prediction.fit import Fit
from localpath.prediction.query import Query
from localpath.prediction.search import predict_links
from localpath.scoring.index import Index, Learning
from localpath.scoring.scores import Block, take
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

    fit: Fit
    query: Query
    budget: Budget

    n_folds: ClassVar[int]
    #: What the expected hits mean. It follows "Expect about 3 of these 10".
    meaning: ClassVar[str]
    #: Whether the missing links are taken to be like the hidden ones, and to be there already.
    assumes_random_gaps: ClassVar[bool]

    @property
    def network(self) -> Network:
        return self.fit.network

    @property
    def depth(self) -> int:
        """The ranks that are counted. Those beyond the list steady the curve at its end."""
        if self.query.per_node:
            return self.query.top + 3
        return self.query.top + max(self.query.top // 2, 50)

    def check_size(self) -> None:
        n_hidden = self._count_links_to_hide()
        if n_hidden < MIN_HIDDEN_LINKS:
            raise TooSmallError(
                f"the network is too small to tell a chance: only {n_hidden} links could be hidden "
                f"to rehearse on, and it takes {MIN_HIDDEN_LINKS}. Leave out `chance` for the list."
            )

    def run(self) -> RehearsalCounts:
        n_links = len(self.network.links)
        histogram = RankHistogram(self.depth)
        n_hidden = 0
        with serial_blas():
            for split, listed in self._list_pairs():
                n_hidden += n_links - len(split.training.links)
                listed = take(listed, listed.scores != 0)
                is_hidden = _are_hidden(split, listed)
                pairs = RankedList.from_block(listed, per_node=self.query.per_node)
                histogram.add(pairs, is_hidden, self._have_ranks(is_hidden))
        n_absent = max(self.network.absent_count, 1)
        return RehearsalCounts(histogram, self.n_folds, n_hidden / n_links, n_absent / n_links)

    @abstractmethod
    def _count_links_to_hide(self) -> int: ...

    @abstractmethod
    def _list_pairs(self) -> Iterator[tuple[Split, Block]]:
        """Each fold's split, and the best pairs of its training set."""

    @abstractmethod
    def _have_ranks(self, is_hidden: Array) -> Array:
        """Which of a fold's listed pairs stand for a place in the real list."""

    def _predict(self, index: Index, split: Split, query: Query, top: int) -> Block:
        """Lists of at least `top` pairs, which are long enough even without their hidden links."""
        parameter = self.fit.spec.single_parameter(split.training)
        while True:
            deeper = query._replace(top=top)
            listed = predict_links(split.training, index, parameter, deeper, self.budget)
            owners = RankedList.from_block(listed, per_node=query.per_node).owners
            lengths = np.bincount(owners)
            n_ranked = np.bincount(owners, self._have_ranks(_are_hidden(split, listed)))
            n_short = np.count_nonzero((lengths == top) & (n_ranked < query.top))
            if n_short <= _MAX_SHORT_LISTS * np.count_nonzero(lengths):
                return listed
            top *= 3


class RehearsalByFolds(Rehearsal):
    """Ten random folds are hidden in turn. For a short list, they hide every link once."""

    n_folds = N_FOLDS
    meaning = "to be real {spread}, if {share} of the links are missing at random."
    assumes_random_gaps = True

    def _count_links_to_hide(self) -> int:
        return len(self.network.links)

    def _have_ranks(self, is_hidden: Array) -> Array:
        return ~is_hidden  # A known link is never in the real list.

    def _list_pairs(self) -> Iterator[tuple[Split, Block]]:
        """Each fold makes its own list, since hiding links also lifts pairs that stood low."""
        index = self.fit.spec.index
        if self.fit.learnt:
            index = _with_kept_fit(index, self.fit.learnt())

        def list_fold(hidden: Array) -> tuple[Split, Block]:
            split = Split.from_held_out(self.network, hidden)
            query = self.query._replace(is_left_out=self._surplus_unlinked(split.training))
            return split, self._predict(index, split, query, 2 * self.depth)

        folds = self._draw_folds()
        if self.fit.learnt:
            return parallel_map(list_fold, folds, "rehearsals")
        # A method of the user's may not bear being fitted on several threads.
        return map(list_fold, show_progress(folds, "rehearsals"))

    def _draw_folds(self) -> list[Array]:
        """A fold is sparser than the network, which shifts its count of hits by about its share.

        The hits among L pairs vary by √L, so that shift stays within them if the share is 1/√L.
        """
        n_links = len(self.network.links)
        n_rows = min(self.query.count_rows(self.network), n_links)
        share = min(1 / N_FOLDS, n_rows**-0.5)
        shuffled = make_rng(self.fit.context.seed, "", 0, "folds").permutation(n_links)
        hidden = shuffled[: round(N_FOLDS * share * n_links)]
        return [np.sort(hidden[fold::N_FOLDS]) for fold in range(N_FOLDS)]

    def _surplus_unlinked(self, training: Network) -> Array:
        """The nodes to leave out, so that a fold has only as many unlinked ones as the network.

        A node that a fold cuts off has surely lost a link, which is easy to guess. But a list of
        links does not even name the nodes that have lost all theirs. If the network has unlinked
        nodes, those that the fold cut off stand for them.
        """
        was_unlinked = sum(self.network.end_degrees) == 0
        is_cut_off = (sum(training.end_degrees) == 0) & ~was_unlinked
        rng = make_rng(self.fit.context.seed, "", 0, "unlinked nodes")
        unlinked = [rng.permutation(np.flatnonzero(mask)) for mask in (was_unlinked, is_cut_off)]
        is_surplus = np.zeros(training.size, bool)
        is_surplus[np.concatenate(unlinked)[: np.count_nonzero(is_cut_off)]] = True
        return is_surplus


def _with_kept_fit(index: Index, learnt: Learning) -> Index:
    return replace(index, scorer=lambda training: lambda parameter: learnt.scores(training))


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

    def _list_pairs(self) -> Iterator[tuple[Split, Block]]:
        split, query = self._hide_latest_links()
        yield split, self._predict(self.fit.spec.index, split, query, self.depth)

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


def plan_rehearsal(fit: Fit, query: Query, budget: Budget) -> Rehearsal:
    if fit.context.split == "time":
        return RehearsalByTime(fit, query, budget)
    return RehearsalByFolds(fit, query, budget)


def _are_hidden(split: Split, listed: Block) -> Array:
    """No training link is listed, so any link of the full network is a hidden one."""
    return split.full_network.are_linked(np.column_stack([listed.sources, listed.targets]))
