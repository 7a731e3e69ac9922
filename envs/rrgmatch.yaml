# What pip cannot provide: Python, a compiler and LEMON. After `conda activate rrgmatch`, run
# `make` or `pip install .` in the checkout; the Python packages come from pyproject.toml.
name: rrgmatch
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - pip
  - make
  - cxx-compiler
  - lemon=1.3.1
