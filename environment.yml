# conda env create -f environment.yml && conda activate hetcoint && snakemake
name: hetcoint
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.lock
      - --editable .
