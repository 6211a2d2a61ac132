# Every target sets up what it needs, in .venv. Choose the interpreter with: make PYTHON=python3.13
PYTHON ?= python3
BIN := .venv/bin
# Install from wheels only: compiling NumPy or SciPy is slow, and needs tools that students lack.
PIP := $(BIN)/python -m pip install --quiet --only-binary :all:
PINNED := --constraint constraints.txt
# One worker for each core, with one thread of BLAS. A file stays on one worker, as nbval needs.
# The tests start Python some fifty times, so let it keep its bytecode, and on Linux its freed arrays.
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= \
	MALLOC_MMAP_THRESHOLD_=33000000 MALLOC_TRIM_THRESHOLD_=200000000 \
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

.PHONY: lab update test environments lint lessons bench

lab: .venv/has-course
	$(BIN)/recint-teach my-lessons $(LAB_OPTIONS)

# After `git pull`: install what the new version needs, and carry the answers into its lessons.
update: .venv/has-course
	$(BIN)/recint-teach update my-lessons

test: .venv/has-test
	$(PYTEST) --nbval --nbval-current-env --nbval-sanitize-with tests/lessons/nbval_sanitise.cfg \
		recint_teach tests notebooks

environments: .venv/has-test
	$(PYTEST) tests/environments

lint: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/oxlint --deny-warnings recint_teach

lessons: .venv/has-course
	$(BIN)/python tools/refresh_lessons.py

bench: .venv/has-test .venv/has-bench
	@status=0; for name in speed peers growth plane higgs columns explorers website; do \
		echo; echo "== $$name"; $(BIN)/python benchmarks/$$name.py || status=1; \
	done; exit $$status

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or newer is needed: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/has-course: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing into .venv; the first time takes a minute or two."
	@$(PIP) $(PINNED) --editable . || { \
		echo "The tested versions could not be installed. Trying the newest that have wheels."; \
		$(PIP) --editable .; }
	@touch $@

.venv/has-test .venv/has-bench: .venv/has-%: .venv/has-course
	$(PIP) $(PINNED) --editable '.[$*]'
	@touch $@
