name: test

on:
  push:
    branches: [main]
  pull_request:

jobs:
  juliacall:
    name: juliacall on Julia ${{ matrix.julia }}
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        julia: ["1.10", "1"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: julia-actions/setup-julia@v2
        with:
          version: ${{ matrix.julia }}
      - run: PYTHON_JULIAPKG_EXE="$(command -v julia)" .ci/run
        env:
          TSPDKIT_JULIA: juliacall

  libjulia:
    name: libjulia on current Julia, with a short check on Debian's 1.5
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: julia-actions/setup-julia@v2
      - run: .ci/run
        env:
          TSPDKIT_JULIA: julia
