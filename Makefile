PREFIX ?= $(HOME)/.local
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS = -s -w -X github.com/forestcarbon/forestcarbon/internal/base/build.release=$(VERSION)
RELEASE = forestcarbon-$(VERSION)-$(shell go env GOOS)-$(shell go env GOARCH)
AS_ROOT = $(if $(filter 0,$(shell id -u)),,sudo --preserve-env env "PATH=$(PATH)")

.PHONY: build install dist dist-native dist-windows test test-race test-promises test-slurm test-release test-windows
.PHONY: lint typecheck bench docs

build:
	go build -ldflags '$(LDFLAGS)' -o bin/forestcarbon ./cmd/forestcarbon

install: ROOT = $(DESTDIR)$(PREFIX)
install: build
	mkdir -p '$(ROOT)'
	cd '$(ROOT)' && mkdir -p bin share/man/man1 share/bash-completion/completions share/zsh/site-functions share/fish/vendor_completions.d
	install bin/forestcarbon '$(ROOT)/bin/forestcarbon'
	bin/forestcarbon man >'$(ROOT)/share/man/man1/forestcarbon.1'
	bin/forestcarbon completion bash >'$(ROOT)/share/bash-completion/completions/forestcarbon'
	bin/forestcarbon completion zsh >'$(ROOT)/share/zsh/site-functions/_forestcarbon'
	bin/forestcarbon completion fish >'$(ROOT)/share/fish/vendor_completions.d/forestcarbon.fish'

# Debian's cross compiler, from the package g++-mingw-w64-x86-64-posix.
MINGW = x86_64-w64-mingw32-gcc-posix
WINDOWS = forestcarbon-$(VERSION)-windows-amd64
FOR_WINDOWS = GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=$(MINGW) \
	CGO_CPPFLAGS='-D_UCRT -D__MSVCRT_VERSION__=0xE00' CGO_CFLAGS=-O2 CGO_LDFLAGS=-O2
LINK_UCRT = -extldflags "-specs=$(CURDIR)/scripts/mingw-ucrt.specs"
SHA256 = $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

define copy_documents
mkdir -p '$(1)'
cp -R README.md LICENSE DATA.md docs deploy '$(1)'
cp internal/app/report/third_party/LICENSES.txt '$(1)/LICENSES-report.txt'
endef

dist: dist-native
	@if command -v $(MINGW) >/dev/null; then $(MAKE) dist-windows; else \
		echo "There is no archive for Windows, which needs Debian's g++-mingw-w64-x86-64-posix and zip." >&2; fi

# An archive for this system, to unpack anywhere, such as over /usr/local.
dist-native:
	rm -rf 'dist/$(RELEASE)'
	$(MAKE) install DESTDIR= PREFIX='dist/$(RELEASE)'
	$(call copy_documents,dist/$(RELEASE)/share/doc/forestcarbon)
	tar -C dist -czf 'dist/$(RELEASE).tar.gz' '$(RELEASE)'
	rm -rf 'dist/$(RELEASE)'
	cd dist && $(SHA256) '$(RELEASE).tar.gz' >'$(RELEASE).tar.gz.sha256'

dist-windows:
	rm -rf 'dist/$(WINDOWS)' 'dist/$(WINDOWS).zip'
	$(call copy_documents,dist/$(WINDOWS))
	-cp /usr/share/doc/mingw-w64-common/copyright 'dist/$(WINDOWS)/LICENSES-mingw-w64.txt'
	$(FOR_WINDOWS) go build -ldflags '$(LDFLAGS) $(LINK_UCRT)' -o 'dist/$(WINDOWS)/forestcarbon.exe' ./cmd/forestcarbon
	cd dist && zip -qr '$(WINDOWS).zip' '$(WINDOWS)'
	rm -rf 'dist/$(WINDOWS)'
	cd dist && $(SHA256) '$(WINDOWS).zip' >'$(WINDOWS).zip.sha256'

test:
	go test -timeout 30m ./...

# The race detector cannot see into assembly, so it runs on the purego build, which has none. That tests both at once:
# the packages that start goroutines, and those that have a plain twin of an assembly kernel.
ASSEMBLY = ./internal/numeric/formula ./internal/numeric/series ./internal/numeric/vector ./models/yasso \
	./stages/internal/mineralsoil
CONCURRENT = ./internal/run/engine ./internal/storage/store ./internal/uncertainty ./internal/app/recalc \
	./stages/internal/trees ./stages/internal/imagery
CONCURRENT_TESTS = Threads|Interrupt|ShortcutsOfABatch|SecondWriter|RowGroups|VerifyNames|Seed|ThreeCauses
test-race:
	go test -race -tags purego $(ASSEMBLY) ./internal/core/stage
	go test -race -tags purego -run '$(CONCURRENT_TESTS)' $(CONCURRENT)

test-promises:
	scripts/check-promises

# Installs Slurm from Debian's packages if need be, starts two nodes and tests against them.
test-slurm:
	command -v slurmctld >/dev/null || $(AS_ROOT) apt-get install -y --no-install-recommends slurmctld slurmd slurm-client munge iproute2
	go test -exec '$(AS_ROOT) $(CURDIR)/scripts/with-slurm' -count 1 -run Slurm ./cmd/forestcarbon

test-release:
	scripts/check-release

# Runs the archive for Windows under Wine, and holds its figures to those of this system's program.
test-windows: dist-windows build
	$(FOR_WINDOWS) go test -ldflags '$(LINK_UCRT)' -exec '$(CURDIR)/scripts/with-wine wine' ./internal/base/system
	scripts/with-wine scripts/check-windows 'dist/$(WINDOWS).zip' bin/forestcarbon

typecheck:
	go run ./internal/dev/typecheck windows/amd64 darwin/arm64

# The linter's cache holds the paths of the checkout that filled it, and reports false faults in any other.
# So each checkout has a cache of its own.
lint:
	go vet ./...
	GOLANGCI_LINT_CACHE="$(CURDIR)/.tools/lint-cache/$(firstword $(shell pwd | cksum))" golangci-lint run ./...

# Packages run one at a time, so that they do not share cores.
bench:
	go test -p 1 -timeout 1h -run '^$$' -bench . -benchmem ./...

# Rewrites the generated blocks of docs/: config keys, tables, validation and the answers to queries.
docs:
	go run ./internal/dev/manual/generate docs/*.md docs/*/*.md
	go test ./cmd/forestcarbon -run SQLPage -rewrite-sql
	go test ./cmd/forestcarbon -run RecalculationPages -rewrite-console
	go test ./cmd/forestcarbon -run ReferencePages -rewrite-reference
