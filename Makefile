# make            build build/mgcd
# make deps       install the missing libraries; it can come first in any line, as in `make deps test`
# make demo       run Cheng and Labahn's example
# make test       run all the tests
# make bench      time mgcd beside the peers that are installed; BENCH="NAME ..." picks workloads
# make install    install under PREFIX, staged in DESTDIR
# make reference  write docs/reference.md from the builtin records
# make format     lay out all C as CI wants it; `make lint` runs CI's static checks

PREFIX ?= /usr/local
BUILD ?= build
CFLAGS ?= -O2 -g

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wvla
LANGUAGE := -std=c11 -D_DEFAULT_SOURCE -I. -pthread

ENGINE := $(wildcard engine/*.c engine/*/*.c)
PROGRAM := $(ENGINE) $(wildcard lang/*.c stdlib/*.c repl/*.c)
SUITES := $(wildcard tests/*/test_*.c)
SUPPORT := $(filter-out $(SUITES),$(wildcard tests/*/*.c))
ALL_C := $(PROGRAM) $(SUITES) $(SUPPORT)
HEADERS := $(wildcard engine/*.h */*/*.h lang/*.h stdlib/*.h repl/*.h)

MANUAL := README.md $(wildcard docs/*.md docs/*/*.mgcd docs/*/*/*.mgcd)

objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
libraries = CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' LDFLAGS='$(LDFLAGS)' sh tools/libraries.sh

ifeq ($(filter clean,$(MAKECMDGOALS))$(filter -j%,$(MAKEFLAGS)),)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN)
endif

.PHONY: all deps demo test bench install uninstall reference format lint clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/mgcd

deps:
	@$(libraries) install

# The libraries are looked for in a recipe, so that `make deps ...` finds those it has just installed.
$(BUILD)/%.flags: tools/libraries.sh | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	@$(libraries) $* >$@

$(BUILD)/%.o: %.c $(BUILD)/link.flags
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/embedded.c: tools/embed.awk $(sort $(wildcard stdlib/*.mgcd)) $(sort $(wildcard docs/course/*.mgcd))
	@mkdir -p $(@D)
	@LC_ALL=C awk -f $^ >$@

$(BUILD)/embedded.o: $(BUILD)/embedded.c $(HEADERS) $(BUILD)/link.flags
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -c $< -o $@

$(BUILD)/mgcd: $(call objects,$(PROGRAM)) $(BUILD)/embedded.o
	@echo "link $@"
	@$(CC) -pthread $(CFLAGS) $(LDFLAGS) $^ -o $@ $$(cat $(BUILD)/link.flags)

$(call objects,$(SUITES) $(SUPPORT)): $(BUILD)/cmocka.flags

$(patsubst %.c,$(BUILD)/%,$(SUITES)): %: %.o $(call objects,$(SUPPORT) $(ENGINE))
	@echo "link $@"
	@$(CC) -pthread $(CFLAGS) $(LDFLAGS) $^ -o $@ $$(cat $(BUILD)/link.flags $(BUILD)/cmocka.flags)

demo: $(BUILD)/mgcd
	@$(BUILD)/mgcd --echo docs/examples/gcld.mgcd

test: $(BUILD)/mgcd $(patsubst %.c,$(BUILD)/%,$(SUITES))
	@sh tests/run.sh $^

bench: $(BUILD)/mgcd
	@python3 -B tests/bench/bench.py $< $(BENCH)

install: $(BUILD)/mgcd
	install -D -m 755 $< '$(DESTDIR)$(PREFIX)/bin/mgcd'
	for page in $(MANUAL); do install -D -m 644 $$page '$(DESTDIR)$(PREFIX)/share/doc/mgcd/'$$page || exit; done

uninstall:
	rm -rf '$(DESTDIR)$(PREFIX)/bin/mgcd' '$(DESTDIR)$(PREFIX)/share/doc/mgcd'

reference: $(BUILD)/mgcd
	$< --reference >docs/reference.md

format:
	@clang-format -i $(ALL_C) $(HEADERS)

lint: $(patsubst %.c,$(BUILD)/%.tidy,$(ALL_C))
	@clang-format --dry-run -Werror $(ALL_C) $(HEADERS)
	sh tools/check-includes.sh

$(BUILD)/%.tidy: %.c $(HEADERS) .clang-tidy
	@mkdir -p $(@D)
	@echo "tidy $<"
	@clang-tidy --quiet $< -- $(LANGUAGE) $(CPPFLAGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

clean:
	rm -rf $(BUILD)

-include $(patsubst %.c,$(BUILD)/%.d,$(ALL_C))
