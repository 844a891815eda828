# The oldest comes first, since a lock that is made with it also serves the later ones.
PYTHONS := python3.11 python3.12 python3.13 python3 python
IS_SUPPORTED := -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))'
PYTHON ?= $(shell for each in $(PYTHONS); do $$each $(IS_SUPPORTED) 2>/dev/null && echo $$each && break; done)
NO_PYTHON := Python 3.11, 3.12 or 3.13 is needed. Install one, or name it: make PYTHON=/path/to/python
REQUIRE_PYTHON = $(or $(PYTHON),false) $(IS_SUPPORTED) || { echo '$(NO_PYTHON)' >&2; exit 1; }
BIN := .venv/bin
# Later releases lack a wheel for macOS 14: netCDF4's on any Mac, and cryptography's on Intel.
HELD_BACK := 'netcdf4<1.7.5' 'cryptography<49'

.PHONY: demo report test test-quick lint install lock

demo: install
	test -f demo/farm.yml || $(BIN)/bladewatch example simulated demo
	$(BIN)/bladewatch build demo --quiet

report: demo
	$(BIN)/bladewatch report demo --serve

# A third worker fills the time in which the others wait for the disk or a shared farm.
test: install
	$(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder

test-quick: install
	$(BIN)/pytest --numprocesses 2 --dist loadfile -m 'not slow'

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/sqlfluff lint --processes 2 models reports/sources/results reports/sources/macros.sql \
		tests/dbt $(wildcard benchmarks)
	$(BIN)/mypy

install: .venv/installed

.venv/installed: pyproject.toml requirements.lock
	@$(REQUIRE_PYTHON)
	test -x $(BIN)/pip && $(BIN)/python $(IS_SUPPORTED) || $(PYTHON) -m venv --clear .venv
	$(BIN)/python -m pip install --quiet --constraint requirements.lock --editable '.[dev]'
	touch $@

# Resolves pyproject.toml afresh, in an environment of its own.
lock:
	@$(REQUIRE_PYTHON)
	$(PYTHON) -m venv --clear .venv/lock
	.venv/lock/bin/python -m pip install --quiet --editable '.[dev]' $(HELD_BACK)
	.venv/lock/bin/python -m pip freeze --exclude-editable > requirements.lock
	rm -r .venv/lock

# The benchmarks. Installing and testing need nothing from that folder.
-include benchmarks/benchmarks.mk
