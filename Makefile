# `make run` and `make test` need only Python 3.11 or later, a C++ compiler and make.
PYTHON ?= python3
BIN := .venv/bin
NATIVE := $(wildcard canon/native/*pp canon/native/*/*pp canon/native/*/*/*pp)
BUILD_INPUTS := pyproject.toml CMakeLists.txt $(NATIVE)

.PHONY: run test lint format openapi catalogs witnesses benchmarks fuzz sanitize soak check-install

run: .venv/installed
	$(BIN)/canon serve $(ARGS)

test: lint
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

format: .venv/installed-test
	$(BIN)/ruff format .
	clang-format -i $(NATIVE)

openapi: .venv/installed
	$(BIN)/python -m tools.openapi

catalogs: .venv/installed
	$(BIN)/python -m tools.rebuild $(ARGS)

witnesses: .venv/installed
	$(BIN)/python -m tools.witnesses $(ARGS)

benchmarks: .venv/installed-test
	$(BIN)/python -m benchmarks $(ARGS)

fuzz: .venv/installed
	$(BIN)/pip install --quiet atheris
	$(BIN)/python -m tools.fuzz $(or $(ARGS),-max_total_time=300)

soak: .venv/installed-test
	$(BIN)/python -m tools.soak $(ARGS)

sanitize: .venv/installed-test
	tools/sanitize.sh

check-install:
	PYTHON=$(PYTHON) tools/check-install.sh

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: $(BUILD_INPUTS) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-test: $(BUILD_INPUTS) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[test]' --config-settings cmake.define.CANON_STRICT=ON
	touch .venv/installed $@
