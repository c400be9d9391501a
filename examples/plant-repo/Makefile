FBC ?= fbc
CELLS := filler capper labeller
CFLAGS := -std=c99 -Wall -Wextra -Wconversion -pedantic-errors -Werror

.PHONY: all check clean

all: $(CELLS:%=build/%)

# fbc leaves the date of an unchanged file alone, so `touch` records that it has run.
tables/schedule.json: build/tables.d
	$(FBC) compile plant.yaml -o tables --strict --depfile build/tables.d
	touch $@

# The depfile lists the spec, its includes and its templates. Without it, fbc must run.
build/tables.d: ;
include $(wildcard build/tables.d)

# The empty recipe makes Make look at a header's date again once fbc has run.
$(CELLS:%=tables/cells/%/fbc_schedule.h): tables/schedule.json ;

$(CELLS:%=build/%): build/%: firmware/base_station.c tables/cells/%/fbc_schedule.h
	$(CC) $(CFLAGS) -Itables/cells/$* $< -o $@

check:
	$(FBC) check plant.yaml --against tables --strict

clean:
	rm -rf build
