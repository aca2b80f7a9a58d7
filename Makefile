.PHONY: build example test fuzz lint bench

build: node_modules/.package-lock.json
	npm run --silent build

node_modules/.package-lock.json: package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund

example: build
	$(MAKE) -B -C examples/shift-register MOSKIT="node $(CURDIR)/dist/moskit.js"

test: build
	npm test

# Damages each reader's sample many more times than the tests do. `make fuzz SEED=7 RUNS=20000` goes further.
fuzz: build
	SEED=$(or $(SEED),1) RUNS=$(or $(RUNS),3000) npx vitest run test/formats/fuzz.test.ts

lint: node_modules/.package-lock.json
	npm run --silent lint
	npm run --silent typecheck

# `make bench ONLY="extraction engines"` runs some of the benchmarks.
bench: build
	node test/bench/run.js $(ONLY)
