"""The labels in the result files of "Why", which its experiment writes and its verdicts read."""

#: LP with so small an ε that it breaks CN's ties, and changes no other comparison.
TIE_BREAKER = "CN with ties broken"
#: LP at the ε that the paper recommends.
POSITIVE_LP = "LP at a positive ε"
POSITIVE_EPSILON = 0.01
#: Testing pairs in random order, with no index.
BLIND = "Blind"

#: The two controls of the random model. They enter its seeds too, so they must not be reworded.
FREE_DEGREES = "free degrees"
MATCHED_DEGREES = "matched degrees"
