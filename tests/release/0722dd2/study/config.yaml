# Every key of format version 1.
datasets:
  Friends:
    path: friends.csv
    credit: invented
  Far:
    url: http://127.0.0.1:9/far.zip
    sha256: 05be73377f28bf4c13510cf8ec71d202bfc4e4540f2bb02ac6c47032d7961aae
    format: edgelist
    columns: [who, whom]
    header: 3
    separator: semicolon
    comments: true
    encoding: cp1252
    member: a.csv
    realisations: 2
    probe_fraction: 0.2
    split: random
    fixed_epsilon: -0.01
  Karate:
    networkx: karate_club
mirrors: [mirror]
require_all_datasets: true
download: {timeout: 5, retries: 0}
seed: 7
realisations: 3
probe_fraction: 0.15
split: connected
fixed_epsilon: 0.02
epsilon: [0.01, 0.1]
beta: [0.01, 0.3]
model:
  nodes: 60
  degree: 6
  noise: 0.2
  dimensions: 5
  realisations: 2
  probe_fraction: 0.2
  noises: [0.2, 1]
  degrees: [4, 6]
  sizes: [40, 60]
timing_seconds: 0
exact_distance_nodes: 30
sampled_sources: 10
max_memory_mb: 2000
max_operations: 1.0e+11
predictions: {index: ra, top: 5}
compare:
  indices:
    Mine: {spec: "own.py:damped_neighbours", grid: [0.5, 1]}
  baselines: [cn, lp, katz]
  metrics: [auc, precision@5]
  reference: cn
  tune: validation
