"""An index that is fitted once, and answers many questions."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from localpath.api import answers
from localpath.api.keywords import (
    FitKeywords,
    ListKeywords,
    PairsKeywords,
    WorkKeywords,
    takes_options,
)
from localpath.errors import check_type
from localpath.options.budget import Budget
from localpath.options.command import Options, RunOptions, options_of
from localpath.options.declarations import Option, option_names

if TYPE_CHECKING:
    from pandas import DataFrame

    from localpath.commands.fitting import Fitted


def _of_a_question(command: str) -> list[Option]:
    names = option_names(RunOptions, Budget)
    return [option for option in options_of(command) if option.name in names]


class Predictor:
    """An index that is fitted to a network. `localpath.fit` and `localpath.load` make one.

    Its methods `predict`, `score` and `explain` are the functions of those names, without `network`
    and `index`. Nodes come back as your own objects. The budget is that of the fit, unless a
    question gives another.
    """

    def __init__(self, fitted: "Fitted") -> None:
        self._fitted = fitted

    def __repr__(self) -> str:
        return f"<Predictor: {self._fitted.describe()}>"

    @takes_options(_of_a_question("predict"))
    def predict(
        self,
        top: int = RunOptions.top,
        *,
        node: object = None,
        targets: Any = None,
        plot: Any = None,
        out: Any = None,
        node_objects: bool = True,
        **options: Unpack[ListKeywords],
    ) -> "DataFrame":
        """List the likeliest missing links, as `localpath.predict` does.

        Parameters
        ----------
        node, targets, plot, out, node_objects
            As for `localpath.predict`.
        {options}
        """
        fitted = self._fitted.asked(dict(options, top=top))
        return answers.list_links(fitted, node, targets, plot, out, node_objects)

    @takes_options(_of_a_question("score"))
    def score(
        self, pairs: Any, *, node_objects: bool = True, **options: Unpack[PairsKeywords]
    ) -> "DataFrame":
        """Score the pairs that you give, as `localpath.score` does.

        Parameters
        ----------
        pairs, node_objects
            As for `localpath.score`.
        {options}
        """
        return answers.score_pairs([self._fitted.asked(options)], pairs, node_objects)

    @takes_options(_of_a_question("explain"))
    def explain(
        self,
        top: int = RunOptions.top,
        *,
        pair: Any = None,
        plot: Any = None,
        **options: Unpack[WorkKeywords],
    ) -> "DataFrame":
        """Say why a pair has its score, or what `auto` leans on, as `localpath.explain` does.

        Parameters
        ----------
        pair, plot
            As for `localpath.explain`.
        {options}
        """
        return answers.explain_score(self._fitted.asked(options), top, pair, plot)

    @takes_options([])
    def with_links(self, links: Any) -> "Predictor":
        """Make a predictor for the network with these links too. This one does not change.

        Nothing is trained again: `auto` keeps what it has learnt, and applies it to the larger
        network. A method of yours with a `fit` keeps its scores, and cannot take new nodes.

        Parameters
        ----------
        links : path, graph, DataFrame or pairs
            They may bring new nodes. Weights and times come from the columns that the fit named.

        Examples
        --------
        >>> import localpath
        >>> predictor = localpath.fit([(1, 2), (2, 3)], "cn")
        >>> predictor.with_links([(1, 3), (3, 4)]).predict(top=2)
           source  target  score
        0       1       4    1.0
        1       2       4    1.0
        """
        from localpath.commands.fitting import with_links

        return Predictor(with_links(self._fitted, links))

    @takes_options([])
    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the network and the fit to one file, for `localpath.load`.

        The file holds no code, so a method of your own cannot be saved. The nodes must be text,
        numbers, or tuples of those.
        """
        from localpath.commands.saving import save

        save(self._fitted, _to_path(path))


_OF_A_FIT = [option for option in options_of("score") if option.name != "unknown"]


@takes_options(_OF_A_FIT)
def fit(network: Any, index: Any = "auto", **options: Unpack[FitKeywords]) -> Predictor:
    """Fit an index to a network once, in order to ask it many questions.

    Parameters
    ----------
    network : path, graph, DataFrame, matrix or pairs
        A file, a NetworkX or igraph graph, a table of links, a matrix, or a list of pairs.
    index : str, function or class, default "auto"
        A SPEC with its parameter, such as "lp:0.01", or a method of yours.
    {options}

    Returns
    -------
    Predictor

    Examples
    --------
    >>> import localpath, networkx
    >>> predictor = localpath.fit(networkx.karate_club_graph(), "ra")
    >>> predictor
    <Predictor: ra on 34 nodes and 78 links>
    >>> predictor.predict(top=1, node=0)
       source  target  score
    0       0      33    0.9
    """
    from localpath.commands.fitting import fit_index, train

    fitted = fit_index(network, Options.from_mapping(options), index)
    train(fitted)
    return Predictor(fitted)


@takes_options([])
def load(path: str | os.PathLike[str]) -> Predictor:
    """Open a file that `Predictor.save` wrote. It runs no code from the file.

    Parameters
    ----------
    path : path
        The file.

    Returns
    -------
    Predictor
        It gives the scores that the saved one gave.

    Raises
    ------
    LocalpathError
        If the file is cut short, is no saved predictor, or comes from a later localpath.

    Examples
    --------
    >>> import localpath, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     localpath.fit([(1, 2), (2, 3)], "cn").save(f"{folder}/path.npz")
    ...     localpath.load(f"{folder}/path.npz")
    <Predictor: cn on 3 nodes and 2 links>
    """
    from localpath.commands import saving

    return Predictor(saving.load(_to_path(path)))


def _to_path(path: str | os.PathLike[str]) -> Path:
    check_type("path", path, str | os.PathLike, "the path of a file")
    return Path(path).expanduser()
