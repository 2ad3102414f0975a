VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo development)
# No flag here may change how packages compile, or the build and the tests would each compile everything.
BUILD    = go build -ldflags '-s -w -X main.version=$(VERSION)'
ARCHIVE  = bolletta-$(VERSION)-$(shell go env GOOS)-$(shell go env GOARCH)
# What the manual links to.
LINKED   = tariffs/data indices/data store/migrations templates/wording.yaml internal/workspace/settings/bolletta.yaml testdata

LINT_VERSION = 2.15.0
LINT_DIR     = $(or $(shell go env GOBIN),$(shell go env GOPATH)/bin)

.PHONY: build demo test simulate lint bench bench-million dist clean

build:
	$(BUILD) -o bin/bolletta ./cmd/bolletta

demo: build
	bin/bolletta demo --dir demo

test:
	@[ -n "$$BOLLETTA_TEST_POSTGRES" ] || echo "Skipping the PostgreSQL tests: BOLLETTA_TEST_POSTGRES is not set (.ci/postgres starts a server)."
	@[ -n "$$BOLLETTA_REFERENCE" ] || echo "Skipping the tests on real samples and schemas: BOLLETTA_REFERENCE is not set."
	@for tool in qpdf pdftotext zbarimg xmllint chromium; do command -v $$tool >/dev/null || echo "Skipping the tests that need $$tool: it is not installed."; done
	go test -timeout 14m ./...

SEED  ?= 0
SEEDS ?= 500

# Unless TMPDIR is set, the workspaces go in memory where there is /dev/shm: that saves waiting for the disk.
simulate:
	TMPDIR=$${TMPDIR:-$$([ -w /dev/shm ] && echo /dev/shm || echo /tmp)} \
		go test ./internal/devkit/simulation -count 1 -timeout 0 -run 'EveryHistory|SettledPast' -seed $(SEED) -seeds $(SEEDS) -long-seeds $$(( ($(SEEDS) + 9) / 10 ))

lint:
	@unformatted=$$(gofmt -l .) && [ -z "$$unformatted" ] || { echo "Not formatted (run gofmt -w): $$unformatted"; exit 1; }
	go vet ./...
	@"$(LINT_DIR)/golangci-lint" version 2>/dev/null | grep -qF "version $(LINT_VERSION) " || \
		{ echo "Installing golangci-lint $(LINT_VERSION) in $(LINT_DIR)"; go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION); }
	"$(LINT_DIR)/golangci-lint" run --allow-serial-runners ./...

bench: build
	go run ./internal/devkit/bench
	go test ./internal/console -run '^$$' -bench Pages -benchtime 20x

# Needs 58 GB free in TMPDIR, and removes what it wrote.
bench-million: build
	go run ./internal/devkit/bench -only run -contracts 1000000

dist:
	rm -rf dist/$(ARCHIVE)
	$(BUILD) -trimpath -o dist/$(ARCHIVE)/bolletta ./cmd/bolletta
	tar -cf - README.md LICENSE docs contrib $(LINKED) | tar -C dist/$(ARCHIVE) -xf -
	tar -C dist -czf dist/$(ARCHIVE).tar.gz $(ARCHIVE)
	rm -rf dist/$(ARCHIVE)

clean:
	rm -rf bin dist
