PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

WORKERS ?= 2
PAPERS := $(patsubst configs/paper/%.yaml,paper-%,$(wildcard configs/paper/*.yaml))

.PHONY: demo install test test-quick lint format keys bench bench-peers dist-check paper $(PAPERS) clean

demo: $(INSTALLED)  ## Learn when to inspect a gearbox, beside the best calendar and the optimum
	$(BIN)/wtmaint train inspection/gearbox

install: $(INSTALLED)  ## Create .venv, and install wtmaint and its development tools there

$(INSTALLED): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wtmaint needs Python 3.11: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	$(BIN)/python -m compileall -q wtmaint
	touch $@

# The two processes fill two cores, so BLAS gets no threads of its own.
PYTEST := NUMBA_BOUNDSCHECK=1 OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist worksteal

test: $(INSTALLED)  ## Run the tests, with every array index in the kernels checked
	$(PYTEST)

test-quick: $(INSTALLED)  ## The same, without the tests that are marked slow
	$(PYTEST) -m 'not slow'

lint: $(INSTALLED)  ## Check style, types and the layers of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(INSTALLED)  ## Format the code, and fix what ruff can
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format .

keys: $(INSTALLED)  ## Write docs/keys.md, the JSON Schema and docs/api.md from the code
	$(BIN)/python -m tools.keys
	$(BIN)/python -m tools.api

dist-check: $(INSTALLED)  ## Install from a wheel and from git, and use each outside the checkout
	PYTHON=$(PYTHON) sh tools/dist-check.sh

bench-peers: $(INSTALLED) .peers/wombat/.installed .peers/relife/.installed  ## Set wtmaint beside WOMBAT and ReLife; half an hour at first
	$(BIN)/python -m benchmarks peers wombat

.peers/%/.installed: benchmarks/rivals/%.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --requirement $<
	touch $@

bench: $(INSTALLED)  ## Measure speed and memory on a quiet machine; ONLY=word picks some
	$(BIN)/python -m benchmarks $(ONLY)

paper: $(PAPERS)  ## Hold every paper's figures against ours; FULL=1 adds their own settings; WEATHER=path is for the farm

paper-farm: SETTINGS = $(if $(WEATHER),--set "site.weather=$$(realpath '$(WEATHER)')")

$(PAPERS): paper-%: $(INSTALLED)
	$(BIN)/wtmaint batch paper/$* --workers $(WORKERS) $(if $(filter-out 0,$(FULL)),--full) $(SETTINGS)

clean:  ## Remove the environment and the caches, but no run
	rm -rf .venv .peers .*_cache .hypothesis dist
