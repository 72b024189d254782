name: Wheels

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  wheels:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      # The settings of cibuildwheel are in pyproject.toml.
      - run: |
          pip install build cibuildwheel twine
          python -m build --sdist --outdir dist
          cibuildwheel --output-dir dist dist/*.tar.gz
          twine check --strict dist/*
      - uses: actions/upload-artifact@v7
        with:
          name: distributions
          path: dist
