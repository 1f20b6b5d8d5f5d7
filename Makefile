# Each target first installs what it needs and is missing (scripts/setup.sh).

# Flags for the demo: make run ARGS="--port 9000"
ARGS ?=
# The dev profile builds far sooner, and optimises the cryptography too.
PROFILE ?= dev
# Seconds for each fuzz target
FUZZ_SECONDS ?= 180
TARGET_DIR := $(abspath $(or $(CARGO_TARGET_DIR),target))
NPM := PATH="$(TARGET_DIR)/node/node_modules/.bin:$$PATH" npm --prefix e2e

.PHONY: help run build install test lint dist compat faults proxies fuzz schemathesis browsers containers manifests

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-13s %s\n", $$1, $$2 }' Makefile

# With the tests' feature, `make test` reuses all of this build.
run: ## Build and start the demo
	@scripts/setup.sh run
	cargo run --locked --profile $(PROFILE) --package pmed --features pmed-model/testing -- demo $(ARGS)

build: ## Build pmed and pmed-csp in target/release
	@scripts/setup.sh build
	cargo build --locked --release --package pmed --package pmed-csp

install: ## Put pmed on your PATH
	@scripts/setup.sh run
	cargo install --locked --path backend

test: ## Run every test: Rust, then the browser
	@scripts/setup.sh test
	cargo test --locked --workspace
	PMED_BIN="$(TARGET_DIR)/debug/pmed" $(NPM) test

lint: ## Check formatting, and run the linters and type checkers
	@scripts/setup.sh lint
	cargo fmt --all --check
	PMED_SKIP_WEB=1 cargo clippy --locked --workspace --all-targets -- -D warnings
	scripts/clippy-wasm.sh
	scripts/fuzz.sh lint
	$(NPM) run lint
	shellcheck .ci/run scripts/*.sh

dist: ## Build a release archive in dist/, and try it
	@scripts/setup.sh build
	scripts/dist.sh

compat: ## Run the last release's command line and servers against today's
	@scripts/setup.sh run
	scripts/compat.sh

faults: ## Serve 1,000 queries while servers are killed or frozen and messages are damaged
	@scripts/setup.sh run
	cargo test --locked --workspace --test ops -- --ignored --nocapture many_queries killed_worker

proxies: ## Serve a query through nginx and through PgBouncer, which must be on the PATH
	@scripts/setup.sh run
	cargo test --locked --workspace --test ops -- --ignored nginx pgbouncer

fuzz: ## Fuzz each decoder, or those in ARGS
	@scripts/setup.sh build
	scripts/fuzz.sh $(FUZZ_SECONDS) $(ARGS)

schemathesis: ## Send generated requests to every route, as every role
	@scripts/setup.sh run
	scripts/with-tools.sh cargo test --locked --workspace --test ops -- --ignored --nocapture schemathesis

browsers: ## Run the patient's main flow in Firefox and WebKitGTK
	@scripts/setup.sh browsers
	cargo build --locked --package pmed
	PMED_BIN="$(TARGET_DIR)/debug/pmed" $(NPM) run browsers

containers: ## Build the images, and answer a query through Compose. ARGS=--local-bases needs no registry
	scripts/containers.sh $(ARGS)

manifests: ## Check the Compose file and the Kubernetes manifests against their schemas
	scripts/with-tools.sh check-jsonschema --builtin-schema vendor.compose-spec docker/compose.yaml
	scripts/with-tools.sh kubernetes-validate --strict -k 1.32 docker/kubernetes/*/*.yaml
