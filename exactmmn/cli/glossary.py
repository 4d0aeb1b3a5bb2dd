"""Each `--help` ends with the meaning of the terms that it uses, so that it can be read alone."""

import argparse
import re
import textwrap

# In the order of docs/concepts.md. A meaning uses only the terms above it.
TERMS = {
    "terminal": "one of the points to be connected",
    "ball": "the polygon of the points at distance 1 or less from the origin, which fixes how "
    "length is measured; l1 gives |dx| + |dy|",
    "legal": "parallel to a line from the origin to a vertex of the ball",
    "network": "a union of legal segments; it is valid, or a Manhattan network, if it holds a "
    "shortest path between every two terminals",
    "root": "one terminal that alone needs a shortest path to each of the others; a network is "
    "then valid if it holds those",
    "optimum": "the least length of a valid network",
    "direction": "number K, from 0, is made of the pairs of terminals whose shortest paths run "
    "along the vertices K and K + 1 of the ball, counted from the positive x axis",
    "strip": "the box between two terminals of a direction that are neighbours along an axis",
    "switch": "the place where a path changes from one side of a strip to the other",
    "staircase": "terminals that fall like steps beside the crossing of two strips",
    "completion": "the shortest valid network of a direction that holds one side of all "
    "horizontal strips (lower, upper) or of all vertical ones (left, right)",
    "bound": "a length that no valid network can go below",
    "certificate": "the evidence for a bound",
    "result file": "JSON with a ball, terminals and a network, and perhaps a bound and its "
    "certificate, as `exactmmn solve -o` writes it",
}


class Parser(argparse.ArgumentParser):
    def format_help(self) -> str:
        text = read = super().format_help()
        entries: list[str] = []
        for term, meaning in reversed(TERMS.items()):
            if re.search(r"\b" + term.replace(" ", r"\s+"), read, re.IGNORECASE):
                read += f" {meaning}"
                lead = f"  {term:<13}"
                entry = textwrap.fill(meaning, 79, initial_indent=lead, subsequent_indent=" " * 15)
                entries.insert(0, entry)
        return "\n".join([text, "terms:", *entries, ""])
