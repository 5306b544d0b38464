# The whole workflow in about a minute, with no download.
datasets:
  Karate:
    networkx: karate_club
realisations: 3
epsilon: [0.01, 0.1]
beta: [0.01, 0.3]
model:
  nodes: 60
  degree: 6
  noise: 0.2
  realisations: 2
  noises: [0.2, 1]
  degrees: [4, 6]
  sizes: [40, 60]
timing_seconds: 0
compare:
  baselines: [cn, lp]
  metrics: [auc, precision@5]
