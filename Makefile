# Each target that measures takes more flags in ARGS, and leaves its report in out/.
SHOPS ?= $(foreach n,6 12 30 100,bench/testdata/shop$(n).json)
ANTBENCH = bin/antbench
OURS = --pkg ./bench $(ARGS)

GUARDED = (Order|Position|Selection)//machines=30$$|(Ant|Update)/flat$$/machines=30$$|Colony/machines=30$$|Moves/flat$$/./machines=100$$
PROFILED = Ant/flat$$/machines=(30|100)$$|Update/flat$$/machines=30$$|Moves/flat$$/rectangles|Moves/flat$$/slots

.PHONY: build test test-slurm lint generate bench guard profile profiles pgo diff scale builds yardstick calibrate quality figures contenders

build:
	go build -o bin/ ./cmd/...
	@mkdir -p out

test:
	go test ./...

test-slurm:
	scripts/test-slurm

lint:
	scripts/lint

generate:
	go generate ./...

bench:
	go test -run '^$$' -bench . -benchtime 200ms ./bench $(ARGS)

# Fails on a confirmed slowdown of 5%, or on any new allocation.
guard: build
	ANTBENCH='$(ANTBENCH)' scripts/guard --bench '$(GUARDED)' $(OURS)

profile: build
	$(ANTBENCH) profile --bench '$(PROFILED)' --out out/profile --out out/profile.html $(OURS)

# Refreshes the profiles of the commit that profiles/BASELINE names.
profiles: build
	rm -rf out/baseline
	$(ANTBENCH) profile "$$(cat profiles/BASELINE)" --bench '$(PROFILED)' --top 3 --out out/baseline $(OURS)
	rm -f profiles/*.pprof
	cp out/baseline/*.pprof profiles/

# Refreshes the profile with which "go build" optimises antfloor.
pgo: build
	rm -rf out/pgo
	$(ANTBENCH) profile --bench 'Ant/flat$$/machines=(6|12|30)$$|(Ant|Update)/flat(-go)?$$/machines=30$$|Moves/flat$$' --time 30s --top 3 --out out/pgo $(OURS)
	go tool pprof -proto -output cmd/antfloor/default.pgo out/pgo/*.cpu.pprof

diff: build
	$(ANTBENCH) diff "$$(scripts/baseline)" --bench '$(PROFILED)' --out out/diff.html $(OURS)

scale: build
	$(ANTBENCH) scale --bench 'Colony/machines=(12|30|100)$$' --time 60s --out out/scale.html $(OURS)

# Ranks the three kernel sets, and flat without its assembly.
builds: build
	$(ANTBENCH) builds --bench 'Colony/machines=6$$' --build tags=kernel_scalar --build tags=kernel_blocked --build tags=purego \
		--out out/builds.html $(OURS)

contenders: build
	go build -tags purego -o bin/antfloor-purego ./cmd/antfloor

# Needs g++ and python3.
yardstick: contenders
	go run ./scripts/yardstick $(ARGS) $(SHOPS)

# Takes over two hours. CLONES is a folder with btree, chi, expr, fasthttp, snappy, uuid, xsync, xxhash, zap and zerolog.
# snappy's benchmarks need /usr/share/dict/words.
# It fails if a benchmark that runs a changed function is called unchanged. ARGS="-only unchanged" checks only that.
calibrate: build
	go run ./bench/calibrate -clones '$(CLONES)' $(ARGS)

quality:
	go run ./scripts/quality -data '$(DATA)' $(ARGS)

# Measures the figures of docs/performance.md and, with DATA, of docs/annealing.md and docs/instances.md, and writes them there.
# It needs what yardstick does, and takes 20 to 30 minutes. ARGS="-only threads" prints one figure, and writes nothing.
figures: contenders
	go test -c -o bin/bench.test ./bench
	go run ./scripts/figures -data '$(DATA)' $(ARGS)
