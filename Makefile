PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# A fixed release keeps test runs alike; the package itself accepts a wide range.
TORCH ?= torch==2.13.0

.PHONY: run test test-python test-julia lint format

run: $(VENV)/installed
	$(BIN)/tspdkit solve

test: lint test-julia test-python

test-python: $(VENV)/installed-dev
	$(BIN)/tspdkit doctor
	$(BIN)/pytest --numprocesses 2 --dist loadfile

test-julia: $(VENV)/installed-dev
	"$$($(BIN)/tspdkit doctor --julia-path)" --startup-file=no --threads=2 --check-bounds=yes \
		--project=julia/TSPDSim julia/TSPDSim/test/runtests.jl

lint: $(VENV)/installed-dev
	$(BIN)/ruff format --check
	$(BIN)/ruff check
	$(BIN)/mypy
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
