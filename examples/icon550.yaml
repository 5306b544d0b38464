# The 550 networks of Ghasemian et al. (2020), from the Index of Complex Networks.
# Run `snakemake --cores 2 --configfile examples/icon550.yaml`, and open icon550/results/report.html.
datasets: {}
collections:
  ICON:
    url: https://raw.githubusercontent.com/biomedical-cybernetics/stealing_fire_or_stacking_knowledge_to_model_link_prediction/196353cb463ffbfdb460c6751b40199e54572bcc/data.zip
    sha256: 031ddf56ec2db1cabd752c6dd43574c41e2100353bb32cff7a6f7fb218f769ed
    members: data/matrices/*.mat
    groups: data/networks_info.mat
    fallback: random
    credit: Ghasemian et al. 2020, from the Index of Complex Networks
parts: []
output: icon550
