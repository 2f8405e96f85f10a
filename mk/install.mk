# `make install`, `make uninstall` and `make deb`.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/amble
DEB_MAINTAINER ?= The Amble contributors
DEB_PACKAGES := dpkg-dev

MAN_PAGE := $(BUILD)/amble.1
INSTALL_DATA := install -D -m 644

.PHONY: install install-daemon install-library installables uninstall deb

$(MAN_PAGE): packaging/amble.1.in packaging/write-man-page $(BUILD)/amble
	packaging/write-man-page $(BUILD)/amble $< >$@

installables: packages
	@$(MAKE) -s -j$(JOBS) all $(MAN_PAGE)

install: install-daemon install-library

install-daemon: installables
	install -D $(BUILD)/amble "$(DESTDIR)$(BINDIR)/amble"
	$(INSTALL_DATA) $(MAN_PAGE) "$(DESTDIR)$(MANDIR)/man1/amble.1"
	$(INSTALL_DATA) -t "$(DESTDIR)$(DOCDIR)" LICENSE NOTICES.md
	$(INSTALL_DATA) -t "$(DESTDIR)$(DOCDIR)/docs" docs/*.md
	$(INSTALL_DATA) -t "$(DESTDIR)$(DOCDIR)/docs/images" docs/images/*
	$(INSTALL_DATA) -t "$(DESTDIR)$(DOCDIR)/docs/examples" docs/examples/*.*

install-library: installables
	$(INSTALL_DATA) $(ENGINE) "$(DESTDIR)$(LIBDIR)/libamble.a"
	$(INSTALL_DATA) -t "$(DESTDIR)$(INCLUDEDIR)/amble" lib/include/amble/*.h
	sed -e 's|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|; /^[a-z]*dir=/s| |\\ |g' \
		-e 's|@VERSION@|$(VERSION)|; s|@LIBS@|$(ENGINE_LIBS)|' packaging/amble.pc.in \
		| $(INSTALL_DATA) /dev/stdin "$(DESTDIR)$(LIBDIR)/pkgconfig/amble.pc"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/amble" "$(DESTDIR)$(MANDIR)/man1/amble.1" \
		"$(DESTDIR)$(LIBDIR)/libamble.a" "$(DESTDIR)$(LIBDIR)/pkgconfig/amble.pc"
	rm -rf "$(DESTDIR)$(INCLUDEDIR)/amble" "$(DESTDIR)$(DOCDIR)/docs"
	rm -fd "$(DESTDIR)$(DOCDIR)/LICENSE" "$(DESTDIR)$(DOCDIR)/NOTICES.md" "$(DESTDIR)$(DOCDIR)"

deb:
	@scripts/install-packages $(BUILD_PACKAGES) $(DEB_PACKAGES)
	+packaging/build-debs $(BUILD) $(VERSION) "$(DEB_MAINTAINER)"
