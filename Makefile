.PHONY: build example test lint bench

build: node_modules/.package-lock.json
	npm run --silent build

node_modules/.package-lock.json: package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund

example: build
	$(MAKE) -B -C examples/shift-register MOSKIT="node $(CURDIR)/dist/moskit.js"

test: build
	npm test

lint: node_modules/.package-lock.json
	npm run --silent lint
	npm run --silent typecheck

# `make bench ONLY="extract sim"` runs some of the benchmarks.
bench: build
	node test/bench/run.js $(ONLY)
