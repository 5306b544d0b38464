# Every key that format version 2 added.
datasets:
  Given:
    path: train.csv
    test: test.csv
    negatives: negatives.csv
    validation: valid.csv
    validation_negatives: valid_negatives.csv
  Calls:
    path: calls.csv
    directed: true
    time: date
    split: time
    half_life: [604800, 5443200]
  Loops:
    path: loops.csv
    probe: hidden.csv
    zeros: keep
    self_loops: true
    component: all
  Bought:
    path: purchases.csv
    bipartite: true
    samples: 30
collections:
  Many: {path: many, members: "**/*.csv", groups: subfolder}
  Weighted: {path: ., members: calls.csv, weight: minutes, weight_power: [-1, 1]}
output: out
parts: [networks]
figures: {formats: [svg], style: own.mplstyle}
fallback: random
seeds: 2
realisations: 2
epsilon: [0.01, 0.1]
beta: [0.3]
max_exact_seconds: 100
predictions: {index: "lp:0.01", per_node: 1}
compare:
  baselines: [lp, ra]
  metrics: [auc, mrr, hits@3]
  rewired: true
