# The paper's model with uneven degrees, and with hubs that seek or avoid each other.
# Run `snakemake --cores 2 --configfile examples/uneven_model.yaml`, and open
# uneven_model/figures/compare_model.png.
datasets: {}
collections:
  Uneven degrees:
    model:
      nodes: 1000
      degree: 10
      noise: 0.2
      heterogeneity: [1, 1.5, 2, 3, 4, 5]
      seed: [1, 2, 3]
  Correlated degrees:
    model:
      nodes: 1000
      degree: 10
      noise: 0.2
      heterogeneity: 2
      assortativity: [-0.3, -0.15, 0, 0.15, 0.3]
      seed: [1, 2, 3]
split: random
realisations: 3
compare:
  baselines: [cn, lp, katz, ra, pa]
  metrics: [auc, ap]
parts: []
output: uneven_model
