# Formatters, linters and type checkers. FILES="a.c b.py" narrows them to those files.

LINT_PACKAGES += clang-format clang-tidy flake8 black mypy shellcheck
LINT_SUITES += lint-c lint-python lint-shell

FILES ?= $(shell find . \( -name build -o -name node_modules -o -name .git \) -prune -o -type f -printf '%P\n')
C_FILES = $(filter %.c %.h %.cpp,$(FILES))
PYTHON_FILES = $(filter %.py,$(FILES))
PYTHON_SOURCES = $(filter-out tests/%,$(PYTHON_FILES))
SHELL_FILES = $(shell grep -lIE '^.!/(usr/)?bin/(env )?(ba)?sh' $(FILES) </dev/null)
TIDY = xargs -r -P $(JOBS) -I{} clang-tidy --quiet {} -- $(PREPROCESS)

.PHONY: lint lint-c lint-python lint-shell format

lint:
	@scripts/install-packages $(BUILD_PACKAGES) $(TEST_PACKAGES) $(LINT_PACKAGES)
	$(MAKE) $(LINT_SUITES)

lint-c:
	$(if $(GENERATED),@$(MAKE) -s $(GENERATED))
	@$(if $(C_FILES),clang-format --dry-run --Werror $(C_FILES))
	@printf '%s\n' $(filter %.c,$(FILES)) | $(TIDY) -std=c11
	@printf '%s\n' $(filter %.cpp,$(FILES)) | $(TIDY) -std=c++17

lint-python:
	@$(if $(PYTHON_FILES),$(PYTHON) -m black --quiet --line-length 110 --check --diff $(PYTHON_FILES))
	@$(if $(PYTHON_FILES),$(PYTHON) -m flake8 $(PYTHON_FILES))
	@$(if $(PYTHON_SOURCES),$(PYTHON) -m mypy --strict --cache-dir build/mypy $(PYTHON_SOURCES))

lint-shell:
	@$(if $(SHELL_FILES),shellcheck $(SHELL_FILES))

format:
	@$(if $(C_FILES),clang-format -i $(C_FILES))
	@$(if $(PYTHON_FILES),$(PYTHON) -m black --quiet --line-length 110 $(PYTHON_FILES))
