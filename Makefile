# Each target first builds .venv from the pinned versions. Pass Snakemake options in ARGS.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed
SNAKEMAKE := $(BIN)/snakemake
LATEST := --configfile workflow/latest.yaml

.PHONY: all latest refresh resume test lint benchmark scorecard evidence

# The data come first, so that Snakemake can see when a sample has not changed.
all: $(READY)
	$(SNAKEMAKE) data $(ARGS)
	$(SNAKEMAKE) all $(ARGS)

latest: $(READY)
	$(SNAKEMAKE) data $(LATEST) $(ARGS)
	$(SNAKEMAKE) all $(LATEST) $(ARGS)

refresh: $(READY)
	HETCOINT_REFRESH=1 $(SNAKEMAKE) data --forcerun fetch $(LATEST) $(ARGS)
	$(SNAKEMAKE) all $(LATEST) $(ARGS)

# After a run was killed outright, and left its lock behind.
resume: $(READY)
	$(SNAKEMAKE) --unlock $(ARGS)
	$(SNAKEMAKE) all $(ARGS)

test: $(READY)
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadfile

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow

benchmark: $(READY)
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/commands.py
	$(BIN)/python benchmarks/reading.py

scorecard: $(READY)
	$(SNAKEMAKE) store --config scale=docs $(ARGS)
	cp results/stored-rates.json workflow/stored-rates.json
	$(SNAKEMAKE) documentation --config scale=docs "simulations=[bz21,bcrt,j05,kr]" $(ARGS)

evidence: $(READY)
	$(SNAKEMAKE) evidence --config scale=docs $(ARGS)

$(READY): requirements.lock pyproject.toml
	$(PYTHON) scripts/check_python.py
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --only-binary llvmlite,numba,numpy,scipy,pandas,pyarrow --requirement requirements.lock \
	  || { echo "The pinned packages did not install. If pip reached its index, delete .venv and run: make PYTHON=python3.13" >&2; exit 1; }
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@
