# Installing, packaging and cross builds. docs/install.md describes them.

PREFIX ?= /usr/local
ARCH = $(shell $(GO) env GOARCH)
TREE = dist/nrp-studio-$(VERSION)
ZIP = $(TREE)-windows-amd64.zip

.PHONY: tree install uninstall package check-package cross windows check-windows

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
	GO="$(GO)" packaging/check $(VERSION)

cross: version ## build nrp for Windows and macOS, in dist/
	for system in windows-amd64 darwin-amd64 darwin-arm64; do \
		CGO_ENABLED=0 GOOS=$${system%-*} GOARCH=$${system#*-} $(GO) build $(TAGS) -o dist/$$system/ ./cmd/nrp || exit; \
	done

windows: version ## put a zip of both programs for Windows in dist/, with mingw
	@tools/need windows zip
	GO="$(GO)" packaging/windows $(VERSION) nrp nrp-studio
	GO="$(GO)" packaging/notices windows >dist/windows-amd64/NOTICES.txt
	GO="$(GO)" packaging/check-notices dist/windows-amd64/NOTICES.txt dist/windows-amd64/*.exe
	rm -f $(ZIP)
	zip -qj $(ZIP) $(addprefix dist/windows-amd64/,nrp.exe nrp-studio.exe NOTICES.txt)

# The tests of what differs on Windows. WINE_TESTS=... names others.
WINE_TESTS ?= ./app/internal/system ./app/internal/worker ./app/safefile ./app/timeline

check-windows: nrp ## run nrp.exe, the golden files and some tests under Wine
	@tools/need windows
	GO="$(GO)" packaging/windows $(VERSION) nrp
	env -u DISPLAY -u WAYLAND_DISPLAY LC_ALL=C.UTF-8 GO="$(GO)" tools/wine sh -c \
		'packaging/check-windows && tools/wine-test -run Golden ./codec && tools/wine-test -short $(WINE_TESTS)'
