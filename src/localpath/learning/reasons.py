"""The features of a pair in plain words, each with its value."""

import numpy as np

from localpath.learning.features import MAX_DISTANCE, Features, FeatureTable
from localpath.support.arrays import Array
from localpath.support.wording import count_of

#: Features that count something: its name in the singular, and the words that follow it.
_COUNTS = {
    "cn": ("common neighbour", ""),
    "shortest paths": ("shortest path", ""),
    "walks of 3": ("walk", " of 3 steps"),
    "walks of 4": ("walk", " of 4 steps"),
    "walks of 5": ("walk", " of 5 steps"),
    "directed cn": ("walk", " of 2 steps along the arrows"),
    "directed walks of 3": ("walk", " of 3 steps along the arrows"),
    "cn backwards": ("walk", " of 2 steps against the arrows"),
    "smaller component": ("node", " in the smaller of their components"),
    "degree": ("neighbour", " of {end}"),
    "neighbours of that degree": ("neighbour", " of {other} with the degree that {end} would have"),
    "out-degree": ("link", " from {end}"),
    "in-degree": ("link", " to {end}"),
    "nodes within 2 steps": ("node", " within 2 steps of {end}"),
}
#: Features that are 1 or 0: the words for each.
_FLAGS = {
    "no path": ("no path between them", "a path between them"),
    "all neighbours are common": (
        "every neighbour of one is a neighbour of the other",
        "a neighbour of each that the other lacks",
    ),
    "returned": ("a link the other way", "no link the other way"),
}
#: The others, as what they measure. Their value follows in brackets.
_MEASURES = {
    "pa": "the product of their degrees",
    "ra": "common neighbours with few links, by RA",
    "aa": "common neighbours with few links, by Adamic–Adar",
    "ch2:2": "common neighbours that link to each other, by CH2",
    "ch3:2": "common neighbours with few other links, by CH3",
    "ch2:3": "paths of 3 steps whose nodes link to each other, by CH2",
    "ch3:3": "paths of 3 steps whose nodes have few other links, by CH3",
    "jaccard": "the share of all their neighbours that are common",
    "hpi": "common neighbours over the lower degree",
    "hdi": "common neighbours over the higher degree",
    "l3": "walks of 3 steps through nodes with few links, by L3",
    "lrw:3": "random walks of 3 steps, by LRW",
    "share of walks of 3": "the share of linked pairs between their neighbours",
    **{f"normalised walks of {n}": f"walks of {n} steps, for their degrees" for n in (2, 3, 4, 5)},
    "long walks damped by 0.5": "walks of up to 14 steps, mostly the short ones",
    "long walks damped by 0.9": "walks of up to 14 steps, the long ones too",
    **{
        f"reconstruction of rank {rank}": f"their fit to the network's {rank} main patterns"
        for rank in (4, 12, 32)
    },
    "directed ra": "walks of 2 steps along the arrows, by RA",
    "mean likeness": "the mean likeness of {end} to the neighbours of {other}",
    "close likeness": "neighbours of {other} that are much like {end}",
    "best likeness": "the neighbour of {other} that is most like {end}",
    "close likeness with links": "neighbours of {other} that are much like {end} or linked to it",
    "best likeness with links": "the neighbour of {other} that is most like {end} or linked to it",
    "share of close likeness": "the share of the nodes like {end} that link to {other}",
    "share of close likeness with links": (
        "the share of the nodes like {end}, or linked to it, that link to {other}"
    ),
    "cover of the neighbours": "how far the neighbours of {other} share those of {end}",
    "likeness in degree": "how near the degree of {end} is to those of the neighbours of {other}",
    "close likeness in degree": "neighbours of {other} with about the degree of {end}",
    "gap to the neighbours' degree": (
        "the gap between the log degree of {end} and that of the neighbours of {other}"
    ),
    "gap between the degrees": "the gap between their log degrees",
    "agreement of the degrees": "how far both degrees are high, or both low",
    "likeness of the common neighbours": "the likeness of {end} to the common neighbours",
    "clustering": "the clustering of {end}",
    "core number": "the core number of {end}",
    "mean neighbour degree": "the mean degree of the neighbours of {end}",
    "largest neighbour degree": "the largest degree of a neighbour of {end}",
    "PageRank": "the PageRank of {end}",
    "component's share": "the share of the nodes that lie in the component of {end}",
}
for _prefix, _links in (("weighted", "by weight"), ("recent", "by recent links")):
    _MEASURES |= {
        f"{_prefix} cn": f"common neighbours, {_links}",
        f"{_prefix} ra": f"RA, {_links}",
        f"{_prefix} lrw:3": f"random walks of 3 steps, {_links}",
        f"{_prefix} pa": f"the product of their strengths, {_links}",
        f"{_prefix} link": f"their own link, {_links}",
        f"{_prefix} lower strength": f"the lower of their strengths, {_links}",
        f"{_prefix} higher strength": f"the higher of their strengths, {_links}",
    }


def describe_features(features: Features, pair: Array, table: FeatureTable) -> list[str]:
    """A phrase for each feature in the table of this one pair."""
    labels = features.network.unique_labels[pair].tolist()
    if features.are_reversed(pair[None])[0]:
        labels.reverse()
    values = dict(zip(table.names, table.values[:, 0].tolist()))
    degrees = np.sort(features.simple_network.degrees[pair])

    phrases = []
    for name, value in values.items():
        ends = {}
        for title, end, other in zip(features.end_titles, labels, labels[::-1]):
            if name.endswith(f" of the {title}"):
                name = name.removesuffix(f" of the {title}")
                ends = {"end": end, "other": other}
        if name.startswith(("distance", "parity of the distance")):
            phrases.append(_describe_distance(values["distance"]))
        elif name.startswith(("lower degree is", "higher degree is")):
            phrases.append(f"degrees of {degrees[0]:,} and {degrees[1]:,}")
        else:
            phrases.append(_describe(name, value, ends))
    return phrases


def _describe_distance(steps: float) -> str:
    if steps > MAX_DISTANCE:
        return f"no path of up to {MAX_DISTANCE} steps"
    return f"a distance of {count_of(round(steps), 'step')}"


def _describe(name: str, value: float, ends: dict[str, str]) -> str:
    if name == "shortest paths":
        value = np.expm1(value)
    if name in _COUNTS:
        noun, rest = _COUNTS[name]
        return count_of(round(value), noun) + rest.format(**ends)
    if name in _FLAGS:
        if_set, otherwise = _FLAGS[name]
        return if_set if value else otherwise
    if name in _MEASURES:
        return f"{_MEASURES[name].format(**ends)} ({value:,.3g})"

    # The features of the attributes are named in plain words already.
    if name.startswith("same "):
        return f"the {name}" if value else f"not the {name}"
    if name.startswith("unknown "):
        return f"an {name}" if value else f"a known {name.removeprefix('unknown ')}"
    return f"{name} ({value:,.3g})"
