# Installing, packaging and cross builds. docs/install.md describes them.

PREFIX ?= /usr/local
ARCH = $(shell $(GO) env GOARCH)
TREE = dist/nrp-studio-$(VERSION)
MINGW = x86_64-w64-mingw32

.PHONY: tree install uninstall package check-package cross windows

# What an installation holds, laid out as under PREFIX. Under sudo nothing is built: root seldom has Go.
tree: $(if $(SUDO_USER),,build)
	GO="$(GO)" packaging/stage $(TREE)

install: $(if $(SUDO_USER),,tree) ## install both programs under PREFIX (/usr/local), within DESTDIR if it is given
	@test -x $(TREE)/install || { echo "Run 'make tree' first, without sudo." >&2; exit 1; }
	DESTDIR="$(DESTDIR)" $(TREE)/install "$(PREFIX)"

uninstall: ## remove what install put under PREFIX
	DESTDIR="$(DESTDIR)" packaging/install --remove "$(PREFIX)"

package: tree ## put a tarball and a .deb in dist/
	tar -C dist --owner=0 --group=0 -czf $(TREE)-linux-$(ARCH).tar.gz $(notdir $(TREE))
	@tools/need deb
	packaging/deb $(TREE) $(VERSION)

check-package: package ## install and run the packages in a scratch folder
	packaging/check $(VERSION)

cross: version ## build nrp for Windows and macOS, in dist/
	for system in windows-amd64 darwin-amd64 darwin-arm64; do \
		CGO_ENABLED=0 GOOS=$${system%-*} GOARCH=$${system#*-} $(GO) build $(TAGS) -o dist/$$system/ ./cmd/nrp || exit; \
	done

windows: version ## build the window for Windows with mingw, in dist/
	@tools/need windows
	CGO_ENABLED=1 CC=$(MINGW)-gcc GOOS=windows GOARCH=amd64 $(GO) build $(TAGS) -ldflags -H=windowsgui -o dist/windows-amd64/ .
