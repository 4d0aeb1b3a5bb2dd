# Checks the theorem of Claim.v, pins what it assumes, and builds mmn-theorem from its functions.
# The Makefile above runs this one, once it has built the files that these rest on.
LOAD := -R ../../build MMN -R . Cut
PROOF := Claim Instances Strips Grid Holds Bound Shares Method Corners Table Trees Switches \
         Serving Cuts Polygon Time Loops Fast Proof Final

mmn-theorem: build/Final.vo build/Instances.vo build/Program.vo ../axioms.txt quadratic.ml run.ml
	@rm -f $@
	@cat build/assumptions.out
	@grep -qx 'Axioms:' build/assumptions.out
	@if grep -o '^[^ ][^ ]*' build/assumptions.out | grep -vxF -e 'Axioms:' -f ../axioms.txt; then \
	  echo 'The theorem assumes the above, beyond the axioms of the reals.' >&2; exit 1; fi
	cp quadratic.ml run.ml build
	cd build && ocamlfind ocamlopt -w -a -package zarith -linkpkg \
	  quadratic.ml method.mli method.ml run.ml -o ../$@

# The half that the checker uses: no network is shorter.
bound: build/Bound.vo build/Shares.vo

# The names that newer versions prefer do not exist in Coq 8.16.
build/%.vo: %.v
	@mkdir -p build && cp $< build
	cd build && coqc -q -w -deprecated $(LOAD) $<

build/Claim.vo: ../build/Statement.vo
build/Instances.vo build/Time.vo: build/Claim.vo ../build/Lists.vo
build/Strips.vo: ../build/Frames.vo
build/Grid.vo: build/Strips.vo
build/Holds.vo: build/Grid.vo ../build/Steps.vo
build/Bound.vo: build/Holds.vo
build/Shares.vo: build/Grid.vo
build/Method.vo: build/Claim.vo build/Strips.vo
build/Corners.vo: build/Method.vo build/Bound.vo
build/Table.vo: build/Corners.vo
build/Trees.vo: build/Table.vo
build/Switches.vo: build/Trees.vo
build/Serving.vo: build/Switches.vo ../build/Pairs.vo
build/Cuts.vo: build/Serving.vo
build/Polygon.vo: build/Claim.vo build/Shares.vo
build/Loops.vo: build/Time.vo
build/Fast.vo: build/Loops.vo build/Table.vo
build/Proof.vo: build/Cuts.vo build/Polygon.vo build/Fast.vo
build/Final.vo: build/Proof.vo
build/Program.vo: build/Method.vo

recheck: build/Final.vo build/Instances.vo
	cd build && coqchk -silent $(LOAD) $(PROOF:%=-norec Cut.%)

clean:
	rm -rf build mmn-theorem

.PHONY: bound recheck clean
.DELETE_ON_ERROR:
