"""The indices that answer the paper's open question."""

from localpath.indices.commute_time import ACT
from localpath.indices.equivalence import LHN2, SIMRANK
from localpath.scoring.index import Spec

GLOBAL_INDICES = {index.label: Spec(index) for index in (SIMRANK, LHN2, ACT)}
