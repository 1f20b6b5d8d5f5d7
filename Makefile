.PHONY: test

test:
	command -v m4 >/dev/null || (apt-get update -qq && apt-get install -y -qq m4)
	cargo test --workspace
