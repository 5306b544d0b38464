# Do weak ties matter more than strong ones? Each weight is raised to a power, and a negative power
# favours the weak. Run `snakemake --cores 2 --configfile examples/weak_ties.yaml`.
datasets:
  USAir:
    url: https://raw.githubusercontent.com/muhanzhang/SEAL/ca1f019a15fb0c21796042165b4e6bee73981dd3/MATLAB/data/raw_data/USAir.txt
    sha256: 80dcddd8538a4dae5f9d60c91f84b10d59f6b0705baf04788e22c6660f51ad0b
    credit: Batagelj and Mrvar (Pajek datasets)
    columns: [1, 2]
    weight: 3
    weight_power: [-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5]
  NS:
    url: https://raw.githubusercontent.com/muhanzhang/SEAL/ca1f019a15fb0c21796042165b4e6bee73981dd3/MATLAB/data/raw_data/NS.txt
    sha256: 2521bdae0f66bab156e82daaf1db7775cef75e7244c2bde4023adc7fa2081c23
    credit: Newman 2006
    columns: [1, 2]
    weight: 3
    weight_power: [-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5]
parts: [networks]
output: weak_ties
