BIN := .venv/bin
PIP := $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: install demo test test-slow lint

install: .venv/installed

demo: .venv/installed
	$(BIN)/lexkin demo

test: .venv/installed-dev
	$(BIN)/pytest -m "not slow"

# Faults, Prometheus, the browser and training. CONTRIBUTING.md lists what they need.
test-slow: .venv/installed-dev
	$(BIN)/pytest -m slow

# mypy checks the training code too, so it needs PyTorch's types.
lint: .venv/installed-train
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: pyproject.toml constraints.txt
	test -x $(BIN)/pip || python3 -m venv .venv
	$(PIP) --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(PIP) --editable ".[dev]"
	touch $@

.venv/installed-train: .venv/installed-dev
	$(PIP) --editable ".[train]"
	touch $@
