PYTHON ?= python3
BIN := .venv/bin
FLOORS := .venv-floors
SITE ?= build/site
# Node comes as a wheel with the test tools. Running the dashboard needs none.
NPM := PATH="$(CURDIR)/$(BIN):$$PATH" npm
NODE_MODULES := node_modules/.package-lock.json
# In the order of their folders, so that the long browser tests start first and share their server.
PYTEST := -m pytest -n 2 --dist loadfile --no-loadscope-reorder
# The tests start hundreds of processes. Where Python writes no bytecode, each would compile us anew.
COMPILE := -m compileall -q dirac_core components

.PHONY: run test test-core test-floors lint docs figures check-docs bench

run: .venv/run.stamp
	$(BIN)/dirac-clouds serve $(ARGS)

test: .venv/dev.stamp
	$(NPM) test --silent
	$(BIN)/python -m tests.support.chromium
	$(BIN)/python $(COMPILE)
	$(BIN)/python $(PYTEST) $(ARGS)

test-core: .venv/dev.stamp
	$(BIN)/python $(PYTEST) tests/core -m 'not slow' $(ARGS)

test-floors: $(FLOORS)/dev.stamp
	$(FLOORS)/bin/python -m tests.support.chromium
	$(FLOORS)/bin/python $(COMPILE)
	$(FLOORS)/bin/python $(PYTEST) $(ARGS)

lint: .venv/dev.stamp $(NODE_MODULES)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(NPM) run --silent lint

docs: .venv/docs.stamp
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env --doctree-dir build/doctrees docs $(SITE)
	$(BIN)/dirac-clouds course $(SITE)/course
	@echo "The site is in $(SITE): open its index.html, or copy the folder to any web host."

figures: .venv/dev.stamp
	$(BIN)/python -m tests.support.chromium
	$(BIN)/python -m docs.figures

check-docs: docs .venv/dev.stamp
	$(BIN)/python -m tests.support.chromium
	SITE=$(SITE) $(BIN)/python -m pytest tests/built_site.py

bench: .venv/dev.stamp
	$(BIN)/python -m tests.support.chromium
	for name in solver accuracy audit cures full sums uranium page classroom memory course; do $(BIN)/python -m benchmarks.$$name || exit 1; done

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev.stamp .venv/docs.stamp: .venv/%.stamp: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@ .venv/run.stamp

$(NODE_MODULES): package-lock.json | .venv/dev.stamp
	$(NPM) ci --no-audit --no-fund

$(FLOORS)/dev.stamp: pyproject.toml requirements.txt
	$(PYTHON) -m venv --clear $(FLOORS)
	sed 's/>=/==/' requirements.txt > $(FLOORS)/floors.txt
	$(FLOORS)/bin/python -m pip install --quiet --constraint $(FLOORS)/floors.txt --editable '.[dev]'
	touch $@
