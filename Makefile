PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: demo test lint

demo: $(READY)
	mkdir -p build
	$(BIN)/exactcone design examples/clinics.csv --id clinic --lower-is-better readmissions \
		--certificate build/demo.json
	$(BIN)/exactcone check build/demo.json --input examples/clinics.csv

test: $(READY)
	$(BIN)/python -m pytest

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
