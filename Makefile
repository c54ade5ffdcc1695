PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
INSTALLED := .venv/installed
SNAKEMAKE := $(BIN)/snakemake --cores $(CORES) --keep-going --rerun-incomplete
DATA := $(if $(DATA_DIR),--config data_dir="$(DATA_DIR)")

.PHONY: study replicate test docs figures benchmark install

study: $(INSTALLED)
	$(SNAKEMAKE) $(if $(CONFIG),--configfile $(CONFIG)) $(DATA)

replicate: $(INSTALLED)
	$(SNAKEMAKE) --configfile config/replication.yaml $(CONFIG) $(DATA)

test: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(if $(DATA_DIR),PRICENET_DATA_DIR="$(DATA_DIR)") $(BIN)/pytest -n auto --dist loadgroup

docs: $(INSTALLED)
	$(BIN)/mkdocs build

benchmark: $(INSTALLED)
	$(BIN)/python -m benchmarks $(if $(DATA_DIR),--data-dir "$(DATA_DIR)") $(ONLY)

install: $(INSTALLED)

figures: $(INSTALLED)
	PRICENET_REFRESH_FIGURES=1 $(BIN)/pytest tests/core/test_tutorials.py

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
