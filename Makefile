SHOPS ?= $(foreach n,6 12 30 100,bench/testdata/shop$(n).json)

.PHONY: build test lint generate bench yardstick

build:
	go build -o bin/ ./cmd/...

test:
	go test ./...

lint:
	scripts/lint

generate:
	go generate ./...

bench:
	go test -run '^$$' -bench . -benchtime 300ms ./bench

# Needs g++ and python3.
yardstick: build
	go build -tags purego -o bin/antfloor-purego ./cmd/antfloor
	go run ./scripts/yardstick $(ARGS) $(SHOPS)
