# Checks the lower bound of one direction. The files above this directory must be built first.
COQC := coqc -q -R ../../build MMN -R . Cut

bound: build/Bound.vo build/Shares.vo

build/%.vo: %.v
	@mkdir -p build && cp $< build
	cd build && $(COQC) $<

build/Strips.vo: ../build/Frames.vo
build/Grid.vo: build/Strips.vo
build/Holds.vo: build/Grid.vo ../build/Steps.vo
build/Bound.vo: build/Holds.vo
build/Shares.vo: build/Grid.vo

clean:
	rm -rf build

.PHONY: bound clean
.DELETE_ON_ERROR:
