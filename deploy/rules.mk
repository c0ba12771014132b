PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
MAINTAINER ?= The qseam authors

.PHONY: install uninstall deb

install: all
	install -D -m 755 -t "$(DESTDIR)$(PREFIX)/bin" $(BUILD)/qseam
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include" core/qseam.h
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/man/man1" docs/qseam.1
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(BUILD)/libqseam.a $(BUILD)/$(SONAME)
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libqseam.so"
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig"
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@VERSION@|$(VERSION)|' \
		deploy/qseam.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/qseam.pc"
	chmod 644 "$(DESTDIR)$(LIBDIR)/pkgconfig/qseam.pc"

uninstall:
	cd "$(DESTDIR)$(PREFIX)" && rm -f bin/qseam include/qseam.h share/man/man1/qseam.1
	cd "$(DESTDIR)$(LIBDIR)" && rm -f libqseam.a libqseam.so $(SONAME) pkgconfig/qseam.pc

deb: all
	rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR=$(BUILD)/deb PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	deploy/debian/build $(BUILD)/deb $(VERSION) "$(MAINTAINER)"
