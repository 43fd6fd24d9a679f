CORPUS ?= $(or $(LEADOFF_CORPUS),../shared/data)
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
GOLANGCI_LINT := .tools/golangci-lint-v2.12.2
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := .tools/apidiff-$(APIDIFF_VERSION)
PLATFORMS := linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64

# The numerical tests are too slow under the race detector, so they run again without it.
NUMERICAL = $(sort $(dir $(shell grep -rl --include='*_test.go' '^//go:build !race' ./feed ./internal ./policy)))

.PHONY: test test-tools lint lint-tools check-releases fuzz simulate bench models dist check-deploy

test: test-tools
	go test -race ./... $(TESTFLAGS)
	go test $(NUMERICAL) $(TESTFLAGS)

# The browser tests take axe from node_modules.
test-tools:
	@.ci/install-test-tools
	@$(MAKE) --silent node_modules

lint-tools: $(GOLANGCI_LINT) node_modules

# bench/ holds only tests, which golangci-lint vets.
lint: lint-tools
	go vet ./...
	$(GOLANGCI_LINT) run ./...
	cd bench && ../$(GOLANGCI_LINT) run --config ../.golangci.yml ./...
	node --test .ci/eslint/config.test.js
	npx eslint .
	npx tsc

$(GOLANGCI_LINT):
	.ci/install-linter $@

check-releases: $(APIDIFF)
	.ci/check-releases $(APIDIFF)

$(APIDIFF):
	GOBIN=$(CURDIR)/.tools go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
	mv .tools/apidiff $@

node_modules: package-lock.json
	npm ci --no-audit --no-fund
	@touch $@

fuzz:
	go test ./feed/retrosheet -run '^$$' -fuzz FuzzRead -fuzztime 1m
	go test ./feed/statsapi -run '^$$' -fuzz FuzzMirror -fuzztime 1m -fuzzminimizetime 1s

SEEDS ?= 2000

simulate:
	LEADOFF_CORPUS=$(abspath $(CORPUS)) CI=true GOGC=400 go test ./internal/simulation -count 1 -timeout 0 -seeds $(SEEDS)

bench:
	go test -p 1 -run '^$$' -bench . -benchtime 1x ./policy/...
	go test -run '^$$' -bench . ./feed/statsapi
	cd bench && go test -run '^$$' -bench . -benchtime 1x -timeout 1h

models:
	go run ./cmd/leadoff fit --name paper --paper --out policy/models/paper.json.gz \
		$(CORPUS)/retrosheet/2022eve.zip $(CORPUS)/retrosheet/2023eve.zip
	go run ./cmd/leadoff fit --name default --bootstrap 100 --out policy/models/default.json.gz \
		$(CORPUS)/retrosheet $(CORPUS)/savant $(CORPUS)/running $(CORPUS)/ids

dist:
	deploy/dist.sh $(VERSION) $(PLATFORMS)

check-deploy:
	deploy/check.sh
