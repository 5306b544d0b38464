# conda env create -f environment.yml && conda activate localpath
# A test keeps this list in step with pyproject.toml.
name: localpath
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - defusedxml>=0.7
  - jinja2>=3.1
  - jsonschema>=4.18
  - markdown-it-py>=3
  - matplotlib-base>=3.9
  - networkx>=3.3
  - numba>=0.61
  - numpy>=2.1
  - openpyxl>=3.1
  - pandas>=2.2
  - psutil>=5.9
  - pyarrow>=17
  - pyyaml>=6
  - requests>=2.31
  - rich>=13
  - scikit-learn>=1.4
  - scipy>=1.15
  - threadpoolctl>=3.5
  - urllib3>=2
  - pip
  - pip:
      # Snakemake, which conda-forge lacks, and Typst's Python package come from pip with localpath.
      - -e .
