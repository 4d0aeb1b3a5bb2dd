# Checks the proof, pins what it assumes, and builds mmn-verify from the extracted checker.
PROOF := Statement Examples Lists Numbers Frames Ball Pairs Steps Plans Problems Trapezoids \
         Capacity Potentials Prices Checker Main
PROGRAM := reader.ml witness.ml verify.ml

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
	@mkdir -p build && cp $< build
	cd build && coqc -q -R . MMN $<

build/Examples.vo: build/Statement.vo
build/Numbers.vo build/Frames.vo: build/Statement.vo build/Lists.vo
build/Steps.vo: build/Lists.vo
build/Ball.vo: build/Numbers.vo build/Frames.vo
build/Pairs.vo build/Plans.vo build/Trapezoids.vo: build/Ball.vo
build/Capacity.vo: build/Steps.vo build/Plans.vo build/Trapezoids.vo
build/Potentials.vo build/Prices.vo: build/Capacity.vo
build/Problems.vo: build/Pairs.vo build/Plans.vo
build/Checker.vo: build/Problems.vo build/Potentials.vo build/Prices.vo
build/Main.vo: build/Checker.vo

# Coq's separate checker reads the compiled proof again.
recheck: build/Main.vo build/Examples.vo
	cd build && coqchk -silent -R . MMN $(PROOF:%=-norec MMN.%)

clean:
	rm -rf build mmn-verify

.PHONY: recheck clean
.DELETE_ON_ERROR:
