PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
LOWEST := build/lowest

SIZE ?= quick
# How many processes run the tests: one for each core, or with JOBS=0 only pytest's own.
JOBS ?= logical
PYTEST := -m pytest --numprocesses $(JOBS) --dist worksteal

.PHONY: demo test quick test-lowest lint fuzz mutation compare bench

demo: $(READY)
	mkdir -p build
	$(BIN)/exactcone design examples/colleges-2025.csv --lower-is-better dropout --missing median \
		--scores 3 --restriction monotone --require completion --forbid facilities \
		--pillar learning=completion,pass_rate,progress,dropout \
		--pillar work=employed,earnings,placements \
		--folds 10 --certificate build/design.json --report build/design.html
	$(BIN)/exactcone check build/design.json --input examples/colleges-2025.csv

test: $(READY)
	$(BIN)/python $(PYTEST) $(TESTS)

quick: $(READY)
	$(BIN)/python $(PYTEST) --quick -r fE $(TESTS)

# Each "name>=version" in pyproject.toml's lists of dependencies becomes "name==version".
test-lowest: $(READY)
	$(PYTHON) -m venv --clear $(LOWEST)
	sed -n 's/^    "\(.*\)>=\([0-9.]*\)",$$/\1==\2/p' pyproject.toml > $(LOWEST)/versions.txt
	$(LOWEST)/bin/python -m pip install --quiet --editable '.[dev]' -r $(LOWEST)/versions.txt
	$(LOWEST)/bin/python $(PYTEST) $(TESTS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

fuzz: $(READY)
	HYPOTHESIS_PROFILE=long $(BIN)/python $(PYTEST) -m hypothesis $(TESTS)

mutation: $(READY)
	$(BIN)/python -m proofs_tests.checker.mutation $(foreach pattern,$(FILES),'$(pattern)')

compare: $(READY)
	$(BIN)/python -m tools.compare $(COMMIT) $(OPTIONS)

bench: $(READY)
	bash .ci/install-packages time lrslib libcdd-tools normaliz-bin
	$(BIN)/python -m compileall -q exactcone
	$(BIN)/python -m benchmarks $(SIZE)

$(READY): pyproject.toml
	echo '#include <gmp.h>' | $(CC) -E - >/dev/null 2>&1 || bash .ci/install-packages gcc libgmp-dev
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
