PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps

.PHONY: reproduce quick test lint benchmark pipeline

reproduce: .venv/ready
	@$(BIN)/localpath reproduce $(ARGS)

quick: .venv/ready
	$(BIN)/pytest --numprocesses 2 -m "not slow"

test: .venv/ready
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/snakefmt --check Snakefile workflow

benchmark: .venv/ready
	$(PIP) --requirement benchmarks/requirements.txt
	$(BIN)/python -m benchmarks $(ARGS)

# The README's picture. It needs Graphviz, whose `tred` drops each arrow that others imply.
pipeline: .venv/ready
	$(BIN)/snakemake --rulegraph --quiet all -- all \
	| sed -E '/label = "all"/d; /-> 0$$/d; s/, color = "[^"]*"//; s/penwidth=2/penwidth=1/' | tred \
	| dot -Tsvg -Grankdir=LR -Gnodesep=0.12 -Granksep=0.3 -Nheight=0.28 \
	| sed -n '/<svg/,$$p' > docs/figures/pipeline.svg

# Kernels and bytecode are compiled here, once, rather than by each job that needs them.
.venv/ready: .venv/installed
	$(BIN)/python -m localpath.precompile
	touch $@

# pip would compile the bytecode on one core, and that of the dependencies' own tests too.
.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "localpath needs Python 3.11 or later; try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(PIP) --no-compile --requirement requirements.txt
	$(PIP) --no-build-isolation --editable .
	$(BIN)/python -m compileall -qq -j 0 -x /tests/ src .venv/lib
	touch $@
