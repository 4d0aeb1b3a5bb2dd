# Checks the proof, pins what it assumes, and builds mmn-verify from the extracted checker.
PROOF := Statement Lists Numbers Frames Ball Pairs Steps Plans Problems Trapezoids \
         Capacity Potentials Prices Splits Masses Tables Orders Flows Checker Examples Main
PROGRAM := reader.ml tables.ml witness.ml verify.ml
PATHS := -R . MMN -R ../theorem/build Cut

all: mmn-verify theorem

# The theorem on minimum cuts. The checker uses its first half, the lower bound.
theorem: mmn-verify
	$(MAKE) -C theorem

mmn-verify: build/Main.vo build/Examples.vo axioms.txt $(PROGRAM)
	@rm -f $@
	@cat build/assumptions.out
	@# Every line that is not indented must be the heading, or name one of the allowed axioms.
	@grep -qx 'Axioms:' build/assumptions.out
	@if grep -o '^[^ ][^ ]*' build/assumptions.out | grep -vxF -e 'Axioms:' -f axioms.txt; then \
	  echo 'The theorem assumes the above, beyond the axioms of the reals.' >&2; exit 1; fi
	cp $(PROGRAM) build
	cd build && ocamlfind ocamlopt -O3 -inline 100 -w -a -package zarith -linkpkg \
	  checker.mli checker.ml $(PROGRAM) -o ../$@

build/%.vo: %.v
	@mkdir -p build theorem/build && cp $< build
	cd build && coqc -q -w -deprecated $(PATHS) $<

build/Numbers.vo build/Frames.vo: build/Statement.vo build/Lists.vo
build/Steps.vo: build/Lists.vo
build/Ball.vo: build/Numbers.vo build/Frames.vo
build/Pairs.vo build/Plans.vo build/Trapezoids.vo build/Splits.vo: build/Ball.vo
build/Capacity.vo: build/Steps.vo build/Plans.vo build/Trapezoids.vo
build/Potentials.vo build/Prices.vo: build/Capacity.vo
build/Problems.vo: build/Pairs.vo build/Plans.vo
build/Masses.vo: build/Potentials.vo
build/Tables.vo: build/Splits.vo build/Masses.vo
build/Orders.vo: build/Pairs.vo build/bound
build/Flows.vo: build/Orders.vo build/Splits.vo
build/Checker.vo: build/Problems.vo build/Prices.vo build/Tables.vo build/Flows.vo
build/Main.vo build/Examples.vo: build/Checker.vo

build/bound: build/Frames.vo build/Steps.vo $(patsubst %,theorem/%.v,Strips Grid Holds Bound Shares)
	$(MAKE) -C theorem bound
	@touch $@

# Coq's separate checker reads the compiled proof again.
recheck: all
	cd build && coqchk -silent $(PATHS) $(PROOF:%=-norec MMN.%)
	$(MAKE) -C theorem recheck

clean:
	rm -rf build mmn-verify
	$(MAKE) -C theorem clean

.PHONY: all theorem recheck clean
.DELETE_ON_ERROR:
