# Every target works alone on a fresh clone. Override the interpreter with PYTHON=...
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

# The notebooks' kernel must be this environment's Python, on one thread.
export PATH := $(CURDIR)/$(BIN):$(PATH)
export OMP_NUM_THREADS := 1

.PHONY: book test lab notebooks mutants lint pdf bench clean

book: $(READY)
	$(BIN)/python -m bslib._book.build html

# The browser tests read the built site, so it is built first, from this source.
test: book
	$(BIN)/pytest -n 2 --dist loadscope --nbval --nbval-current-env

lab: $(READY)
	$(BIN)/jupyter lab book

notebooks: $(READY)
	$(BIN)/python tools/refresh_notebooks.py

mutants: $(READY)
	$(BIN)/python -m tools.mutants $(MUTANTS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

pdf: $(READY)
	$(BIN)/python -m bslib._book.build pdf

bench: .venv-bench/.ready
	.venv-bench/bin/python benchmarks/speed.py
	.venv-bench/bin/python benchmarks/accuracy.py

clean:
	rm -rf _build

define environment
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
	"Python 3.11 or later is needed. Name one with: make PYTHON=python3.11 ...")'
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet -r $<
	$(@D)/bin/python -m pip install --quiet --no-deps -e .
	touch $@
endef

$(READY): requirements.txt pyproject.toml
	$(environment)

# The peers have their own environment, so that the book does not depend on them.
.venv-bench/.ready: benchmarks/requirements.txt pyproject.toml
	$(environment)
