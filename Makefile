PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# A fixed release keeps test runs alike; the package itself accepts a wide range.
TORCH ?= torch==2.13.0

# The tests take their Julia from conda-forge where they can, unless TSPDKIT_JULIA names one.
CONDA := $(shell command -v micromamba || command -v mamba || command -v conda)
CURRENT := TSPDKIT_JULIA="$${TSPDKIT_JULIA:-$(if $(CONDA),conda-forge)}"
IS_DEBIAN := $(wildcard /usr/share/keyrings/debian-archive-keyring.gpg)

.PHONY: run test test-python test-julia test-old-julia current-julia lint format

run: $(VENV)/installed
	$(BIN)/tspdkit solve

test: $(VENV)/installed-dev
	$(MAKE) --no-print-directory --jobs 3 current-julia test-old-julia lint
	$(MAKE) --no-print-directory --jobs 2 test-julia test-python

current-julia: $(VENV)/installed-dev
	$(CURRENT) $(BIN)/tspdkit doctor

test-python: current-julia
	$(CURRENT) $(BIN)/pytest --numprocesses 2 --dist loadfile

# Bounds checks need a compiled copy of their own, in which Python's entries would go unused.
test-julia: current-julia
	julia="$$($(CURRENT) $(BIN)/tspdkit doctor --julia-path)" && TSPDSIM_PRECOMPILE=no "$$julia" \
		--startup-file=no --threads=2 --check-bounds=yes --project=julia/TSPDSim \
		julia/TSPDSim/test/runtests.jl

test-old-julia: $(VENV)/installed-dev
ifdef IS_DEBIAN
	TSPDKIT_JULIA=debian $(BIN)/pytest --quiet tests/engine/test_calls.py tests/engine/test_entries.py
else
	@echo "Skipping the check on Julia 1.5.3, which needs Debian's packages."
endif

lint: $(VENV)/installed-dev
	$(BIN)/ruff format --check
	$(BIN)/ruff check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/fatou format --check julia benchmarks
	$(BIN)/fatou lint julia benchmarks

format: $(VENV)/installed-dev
	$(BIN)/ruff check --quiet --fix-only
	$(BIN)/ruff format
	$(BIN)/fatou format julia benchmarks

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet $(TORCH)
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/installed-dev: $(VENV)/installed
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
