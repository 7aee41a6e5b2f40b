VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unversioned)
GOBUILD = go build -ldflags '-s -w -X example.com/gamma/internal/release.stamp=$(VERSION)'
PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
SHARED = $(if $(GAMMA_SHARED),GAMMA_SHARED="$$(cd "$$GAMMA_SHARED" && pwd)")

export CGO_ENABLED = 0

.PHONY: golden build postgres report test lint mutants bench dist check-arm64 check-r check-windows

build:
	@$(GOBUILD) -o bin/ ./cmd/...

postgres: build
	@bin/ingest server >/dev/null 2>&1 || scripts/install-postgres.sh

# With DATA=DIR, real files in dataset "default"; without, a simulated market in dataset "demo".
report: $(if $(DATABASE_URL),build,postgres)
ifdef DATA
	@bin/ingest dir "$(patsubst ~/%,$(HOME)/%,$(value DATA))" --quiet >&2
	@bin/estimate report $(if $(STUDY),--study "$(STUDY)")
else
	@bin/estimate simulate --out reports/demo-market --firms 200 --national --futures --quiet >/dev/null
	@bin/ingest dir reports/demo-market --dataset demo --quiet >/dev/null
	@bin/estimate report --dataset demo --study "$(or $(STUDY),example:studies/determination.toml)"
endif

test: postgres
	@[ -n "$$GAMMA_SHARED" ] || echo "GAMMA_SHARED is not set, so the tests on real data are skipped."
	@command -v chromium chromium-browser google-chrome >/dev/null || echo "Chromium is not installed, so the test of the page is skipped."
	@command -v soffice >/dev/null || echo "LibreOffice is not installed, so the tests of the workbook and the Word file are skipped."
	@command -v pgbouncer >/dev/null || [ -x /usr/sbin/pgbouncer ] || echo "PgBouncer is not installed, so its test is skipped."
	@$(SHARED) go test -count=1 -timeout 18m ./...

# Renews the golden files, and the output that docs/tutorial.md shows.
golden: postgres
	@go test -count=1 ./e2e ./internal/output/report -run Golden -update

lint:
	@scripts/lint.sh
	@scripts/check-api.sh

mutants:
	@scripts/mutants.sh $(PACKAGES)

bench: postgres
	@$(SHARED) go run ./bench $(BENCH)

dist:
	@GOBUILD="$(GOBUILD) -trimpath" scripts/dist.sh "$(VERSION)" $(PLATFORMS)

check-arm64:
	@scripts/check-arm64.sh "$(patsubst ~/%,$(HOME)/%,$(value DATA))"

check-r:
	@$(SHARED) scripts/check-r.sh "$(patsubst ~/%,$(HOME)/%,$(value DATA))"

check-windows:
	@scripts/check-windows.sh "$(patsubst ~/%,$(HOME)/%,$(value DATA))"
