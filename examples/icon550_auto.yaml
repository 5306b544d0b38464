# `auto` on the 550 networks of Ghasemian et al. (2020), with a fifth of the links hidden at random.
# Run `snakemake --cores 2 --configfile examples/icon550_auto.yaml`, and open
# icon550_auto/results/report.html.
datasets: {}
collections:
  ICON:
    url: https://raw.githubusercontent.com/biomedical-cybernetics/stealing_fire_or_stacking_knowledge_to_model_link_prediction/196353cb463ffbfdb460c6751b40199e54572bcc/data.zip
    sha256: 031ddf56ec2db1cabd752c6dd43574c41e2100353bb32cff7a6f7fb218f769ed
    members: data/matrices/*.mat
    groups: data/networks_info.mat
    credit: Ghasemian et al. 2020, from the Index of Complex Networks
    split: random
    probe_fraction: 0.2
    realisations: 1
    samples: 10000
compare:
  baselines: [auto, lp, ra, distance]
  metrics: [auc]
parts: []
output: icon550_auto
