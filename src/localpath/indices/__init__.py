"""The formulas of the similarity indices, one family a file.

The examples use a *kite*: two triangles that share the link 1–2, and a tail from 2 to 4.

      1
    / | \\
   0  |  3
    \\ | /
      2 — 4
"""

KITE = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (2, 4)]
