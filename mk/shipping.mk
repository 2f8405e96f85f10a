# The checks of what users are handed: the examples, the packages, the Docker files and the proxy's configuration.

LINT_SUITES += lint-examples lint-docker
ifeq ($(VARIANT),)
TEST_PACKAGES += $(DEB_PACKAGES) curl jq pkgconf mandoc systemd haproxy docker-compose openssl python3-yaml
TEST_SUITES += test-shipping
endif

SHIPPING_ARGS ?= tests/shipping
EXAMPLES := build/examples

.PHONY: examples test-shipping lint-examples lint-docker docker-proof

examples: $(EXAMPLES)/stream.mjs

$(EXAMPLES)/amble-api.d.ts: schemas/openapi.json $(NODE_TOOLS)
	$(NODE_BIN)/openapi-typescript $< --default-non-nullable=false --output $@

$(EXAMPLES)/stream.mjs: docs/examples/stream.mts docs/examples/tsconfig.json $(EXAMPLES)/amble-api.d.ts
	$(NODE_BIN)/tsc --project docs/examples

test-shipping: $(DAEMON) $(EXAMPLES)/stream.mjs
	PYTHONPATH=tools:tests/api $(PYTEST) $(SHIPPING_ARGS)

# Compiling the TypeScript checks its types. The other examples go through their languages' linters with all else.
lint-examples: $(EXAMPLES)/stream.mjs
	$(NODE_BIN)/prettier --log-level warn --print-width 110 --check docs/examples/*.mts docs/examples/*.json
	$(NODE_BIN)/eslint --max-warnings 0 --config packaging/eslint.config.cjs docs/examples/*.mts
	$(NODE_BIN)/validate-api schemas/openapi.json

lint-docker: $(NODE_TOOLS)
	$(NODE_BIN)/dockerfile-utils lint docker/Dockerfile

docker-proof:
	@scripts/install-packages debootstrap procps python3
	$(PYTHON) -B tools/prove_docker.py build/docker-proof
