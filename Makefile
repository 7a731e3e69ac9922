# make                 set up .venv, build, and run the default study into results/
# make test            set up likewise, then lint, type-check and test
# make test-slurm      run a small study through a real SLURM of two nodes (needs root)
# make test-slurm-faults
#                      the same under limits, preemption and other faults (slow)
# make test-wheel      build a wheel, and run a small study from it outside the checkout
# make test-sanitize   run the core's tests under the address and undefined-behaviour sanitizers
# make test-lowest     run the tests with the lowest versions that pyproject.toml allows
# make test-arm64      cross-compile for ARM64, and compare the pinned streams under an emulator
# make docs            build the manual and the reference as a site, in build/docs
# make results         redraw docs/results.md and its figures from the estimates in published/
# make benchmark       measure the speed against the baselines
#
# ARGS goes to `rrgmatch run`, the benchmark or test-lowest's pytest: make ARGS="--preset standard"

PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet
# Snakemake's SLURM plugin calls scontrol as it loads, which with no config would search the network.
TESTING := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 SLURM_CONF=$${SLURM_CONF:-/dev/null}
PYTEST := $(TESTING) $(BIN)/python -m pytest
PARALLEL := --numprocesses auto --maxprocesses 4 --dist worksteal
# Folders are listed too: their time stamps change when a file is added or removed.
CORE := CMakeLists.txt pyproject.toml $(shell find cmake cpp)
BUILD := --no-build-isolation --no-deps -Cbuild-dir=build/release

export PATH := $(CURDIR)/$(BIN):$(PATH)
unexport PYTHONDONTWRITEBYTECODE

.PHONY: study setup test lint test-slurm test-slurm-faults test-wheel test-sanitize docs benchmark
.PHONY: test-lowest test-arm64 results clean
.NOTPARALLEL:

study: .venv/built
	@$(BIN)/rrgmatch run $(ARGS)

setup: .venv/built

test: .venv/built-strictly lint
	$(PYTEST) $(PARALLEL)

lint: .venv/dev-packages .venv/built
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile workflow
	find cpp -name '*.[ch]pp' -exec $(BIN)/clang-format --dry-run --Werror {} +
	$(TESTING) $(BIN)/snakemake --lint
	$(BIN)/mypy

test-slurm: .venv/dev-packages .venv/built
	scripts/with-slurm $(BIN)/python -m pytest -m slurm tests/installed/test_slurm.py

test-slurm-faults: .venv/dev-packages .venv/built
	scripts/with-slurm --accounting $(BIN)/python -m pytest -m slurm tests/installed/test_slurm_*.py

# The build folder is shared with the editable install, so nothing is compiled again.
test-wheel: .venv/dev-packages .venv/built
	rm -rf dist
	$(PIP) wheel $(BUILD) --wheel-dir dist .
	$(PYTEST) -m wheel tests/installed

test-sanitize: .venv/dev-packages .venv/built
	$(PIP) install --no-build-isolation --no-deps --upgrade --target build/sanitize/site \
		-Cbuild-dir=build/sanitize/cmake -Ccmake.define.RRGMATCH_SANITIZE=ON -Cinstall.strip=false .
	scripts/sanitized-python build/sanitize/site -m pytest --capture sys \
		-m "not statistics" tests/cpp tests/sampling

# The core is built by .venv's tools in the shared build folder, so nothing is compiled again.
test-lowest: build/lowest/packages .venv/built
	$(PIP) install $(BUILD) --ignore-installed --prefix build/lowest --editable .
	$(TESTING) build/lowest/bin/python -m pytest $(or $(ARGS),$(PARALLEL))

test-arm64: .venv/dev-packages .venv/built
	scripts/build-arm64
	$(PYTEST) -m arm64 --capture no tests/installed

# Every warning, such as a broken link or anchor, is an error. A page that was read before would
# not repeat its warnings, so all are read afresh.
docs: .venv/docs-packages .venv/built
	rm -rf build/docs
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir docs/site . build/docs
	@echo "Open build/docs/index.html"

results: .venv/built
	$(BIN)/python -m rrgmatch.study.outputs.publish published/constant published/upsilon \
		published/parity published/ensembles published/fractional \
		--hardware "a 2.0 GHz Xeon (the first two) and a 2.6 GHz EPYC"

benchmark: .venv/dev-packages .venv/built
	$(BIN)/python benchmarks/run.py $(ARGS)

clean:
	rm -rf .venv .deps build dist

.venv/packages: pyproject.toml
	@scripts/check-compiler $${CXX:-c++}
	@echo "Installing the Python packages into .venv"
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("rrgmatch needs Python 3.11 or later: make PYTHON=python3.11")'
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(BIN)/python scripts/requirements.py > .venv/requirements.txt
	@$(PIP) install --no-compile --requirement .venv/requirements.txt
	@$(BIN)/python -W ignore -m compileall -qq -j0 -x /tests/ .venv/lib || true # sooner than pip would
	@touch $@

.venv/dev-packages: .venv/packages
	@echo "Installing the development tools into .venv"
	@$(BIN)/python scripts/requirements.py dev > .venv/requirements-dev.txt
	@$(PIP) install --no-compile --requirement .venv/requirements-dev.txt
	@touch $@

.venv/docs-packages: .venv/packages
	@echo "Installing Sphinx into .venv"
	@$(BIN)/python scripts/requirements.py docs > .venv/requirements-docs.txt
	@$(PIP) install --no-compile --requirement .venv/requirements-docs.txt
	@touch $@

build/lowest/packages: .venv/packages
	@echo "Installing the lowest versions into build/lowest"
	@$(BIN)/python -m venv --clear build/lowest
	@$(BIN)/python scripts/requirements.py lowest > $@.txt
	@build/lowest/bin/pip --disable-pip-version-check --quiet install --no-compile --requirement $@.txt
	@touch $@

.venv/built: .venv/packages $(CORE)
	@scripts/install-lemon
	@echo "Compiling the C++ core"
	@$(PIP) install $(BUILD) --editable .
	@touch $@

# The compiler's warnings fail the tests, but not a user's build. LEMON's own are let pass.
.venv/built-strictly: .venv/built
	@! grep --recursive --include '*.o.warnings' warning: build/release | grep -v /lemon/
	@touch $@
