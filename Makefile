# Each target first installs what it needs and is missing (scripts/setup.sh).

# Flags for the demo: make run ARGS="--port 9000"
ARGS ?=
# The dev profile builds far sooner, and optimises the cryptography too.
PROFILE ?= dev
TARGET_DIR := $(abspath $(or $(CARGO_TARGET_DIR),target))

.PHONY: help run build install test lint

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-8s %s\n", $$1, $$2 }' Makefile

run: ## Build and start the demo
	@scripts/setup.sh run
	cargo run --locked --profile $(PROFILE) --package pmed -- demo $(ARGS)

build: ## Build target/release/pmed
	@scripts/setup.sh build
	cargo build --locked --release --package pmed

install: ## Put pmed on your PATH
	@scripts/setup.sh run
	cargo install --locked --path backend

test: ## Run every test: Rust, then the browser
	@scripts/setup.sh test
	cargo test --locked --workspace
	PMED_BIN="$(TARGET_DIR)/debug/pmed" npm --prefix e2e test

lint: ## Check formatting, and run the linters and type checkers
	@scripts/setup.sh lint
	cargo fmt --all --check
	PMED_SKIP_WEB=1 cargo clippy --locked --workspace --all-targets -- -D warnings
	scripts/clippy-wasm.sh
	npm --prefix e2e run lint
	shellcheck .ci/run scripts/*.sh
