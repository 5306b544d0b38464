"""The options that give the user's own split, as files of pairs."""

from dataclasses import dataclass
from typing import Any

from localpath.errors import LocalpathError, spell_option
from localpath.options.declarations import TEXT, Section, ValueType, declare

PAIRS = ValueType("pairs", "path or pairs", lambda value: True, {}, TEXT.schema)
_PREDEFINED = Section("your own split", ("evaluate",))
#: Each of these needs one of the options that are listed beside it.
_NEEDS = {
    "validation": ["test"],
    "validation_probe": ["test", "probe"],
    "validation_negatives": ["validation", "validation_probe"],
}


def _declare_pairs(help: str) -> Any:
    return declare(None, PAIRS, _PREDEFINED, help, "FILE")


@dataclass(frozen=True)
class PairSources:
    """Each is a file of pairs, or anything else that can stand for a network."""

    probe: Any = _declare_pairs("hide these links of the network, and draw no splits")
    test: Any = _declare_pairs("the network is the training set, and these are the links to find")
    validation: Any = _declare_pairs("tune on these links, which the training set lacks")
    validation_probe: Any = _declare_pairs("tune by hiding these links of the training set")
    negatives: Any = _declare_pairs("rank against these pairs, and not against all absent ones")
    validation_negatives: Any = _declare_pairs("rank the validation links against these pairs")

    def __post_init__(self) -> None:
        given = self.by_role
        for hidden, held_out in (("probe", "test"), ("validation_probe", "validation")):
            if hidden in given and held_out in given:
                raise LocalpathError(
                    f"{hidden} hides links of the network, and {held_out} gives others; give one"
                )
        for role, needed in _NEEDS.items():
            if role in given and given.keys().isdisjoint(needed):
                raise LocalpathError(f"{role} goes with {spell_option(needed[0], 'FILE')}")

    @property
    def by_role(self) -> dict[str, Any]:
        """Those that were given. A *role* is the name of one of these options."""
        return {role: source for role, source in vars(self).items() if source is not None}
