# Every key that format version 4 added.
datasets:
  People:
    path: friends.csv
    attributes: people.csv
    attribute_columns: [club, age]
  Noisy:
    path: friends.csv
    spurious: 0.25
  Bought:
    path: purchases.csv
    bipartite: true
parts: [networks]
figures: {formats: [svg]}
fallback: random
seeds: 2
realisations: 2
epsilon: [0.01, 0.1]
beta: [0.3]
predictions: {index: "lp:0.01", per_node: 1, chance: true, missing: 0.2}
compare:
  indices:
    Mine: {spec: "own.py:damped_neighbours", grid: [0.5, 1], label: My own}
  baselines: [lp, cosine]
  metrics: [auc, node_recall@3]
robustness:
  probe_fraction: [0.1, 0.3]
  spurious: [0, 0.5]
  split: random
