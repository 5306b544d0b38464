"""The paper's indices, as its experiment writes them and its tables and figures read them."""

PAPER_INDICES = ("CN", "LP", "Katz")
#: The same three as SPECs, which is how `compare` names them.
PAPER_SPECS = ("cn", "lp", "katz")
#: Tables II and IV add LP at a fixed ε, and LP with walks of up to four steps.
TABLE_INDICES = (*PAPER_INDICES, "LP*", "LP4")
#: The further seeds keep no sweep, so they also run LP* with the other sign of ε.
NEGATED_LP = "LP* negated"
