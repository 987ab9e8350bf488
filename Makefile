# Needs only Python 3.11 or later, and for `lint` also Node. uv installs the locked dependencies;
# if it is not on the PATH, it is first installed into .uv.
PYTHON ?= python3
UV ?= $(or $(shell command -v uv),.uv/bin/uv)
# Each worker has one core, so pools of threads would only wait for each other.
PYTEST = POLARS_MAX_THREADS=1 OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= \
	$(UV) run --frozen pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: run test quick browsers lint bench wheel

run: $(UV)
	$(UV) run --frozen --no-dev spancores $(ARGS)

test: $(UV)
	$(PYTEST) $(ARGS)

quick: $(UV)
	$(PYTEST) -m "not slow" --hypothesis-profile quick $(ARGS)

# Needs WebKit, Firefox and their drivers on the PATH. .ci/run shows how to install them.
browsers: $(UV)
	$(UV) run --frozen pytest tests/other_browsers $(ARGS)

lint: $(UV)
	$(UV) run --frozen ruff check
	$(UV) run --frozen ruff format --check
	$(UV) run --frozen mypy
	$(UV) run --frozen lint-imports
	npx --yes @biomejs/biome@2.6.11 ci --error-on-warnings

bench: $(UV)
	$(UV) run --frozen python -m benchmarks $(ARGS)

wheel: $(UV)
	$(UV) build --wheel

.uv/bin/uv:
	$(PYTHON) -m venv .uv
	.uv/bin/python -m pip install --quiet uv
