"""What the survey's trials and its page both need to know."""

#: SimRank is slow, so it and its kin are run on only the first few splits.
EQUIVALENCE_SPLITS = 3
