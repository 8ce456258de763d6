# Builds and installs the C library on Linux and other ELF systems.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
PROFILE ?= release

version := $(shell sed -n 's/^version = "\(.*\)"$$/\1/p' Cargo.toml)
# Before 1.0, each minor version may change the ABI.
soname := libcondc.so.$(basename $(version))
built := $(CARGO_TARGET_DIR)/$(PROFILE:dev=debug)
absolute = $(if $(filter /%,$(firstword $(1))),$(1),$(CURDIR)/$(1))
space := $() $()
for_pkg_config = $(subst $(space),\\$(space),$(call absolute,$(1)))
# rustc writes to it what the static library needs of the system. Of that, `condc.pc` leaves out
# libgcc_s, which the C compiler adds by itself and which has no static form.
system_libraries := $(call absolute,$(built))/libcondc_c.libs

.PHONY: all header install

all:
	$(CARGO) rustc --lib --locked --profile $(PROFILE) --target-dir "$(CARGO_TARGET_DIR)" -- \
		-C link-arg=-Wl,-soname,$(soname) --print "native-static-libs=$(system_libraries)"

header:
	$(CARGO) run --package header --locked --target-dir "$(CARGO_TARGET_DIR)" > include/condc.h.new
	mv include/condc.h.new include/condc.h

install: all
	install -d "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig"
	install -m 644 include/condc.h "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 "$(built)/libcondc_c.a" "$(DESTDIR)$(LIBDIR)/libcondc.a"
	install -m 755 "$(built)/libcondc_c.so" "$(DESTDIR)$(LIBDIR)/libcondc.so.$(version)"
	ln -sf libcondc.so.$(version) "$(DESTDIR)$(LIBDIR)/$(soname)"
	ln -sf $(soname) "$(DESTDIR)$(LIBDIR)/libcondc.so"
	needed=$$(sed 's/-lgcc_s //' "$(system_libraries)") && sed \
		-e 's|@PREFIX@|$(call for_pkg_config,$(PREFIX))|' \
		-e 's|@LIBDIR@|$(call for_pkg_config,$(LIBDIR))|' \
		-e 's|@INCLUDEDIR@|$(call for_pkg_config,$(INCLUDEDIR))|' \
		-e 's|@VERSION@|$(version)|' -e "s|@SYSTEM_LIBRARIES@|$$needed|" \
		condc.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/condc.pc"
	chmod 644 "$(DESTDIR)$(LIBDIR)/pkgconfig/condc.pc"
