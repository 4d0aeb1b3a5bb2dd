"""Formats that users bring and that are not read, each with what to do instead."""

from exactmmn.errors import InputError, quote
from exactmmn.readers.numerals import pattern

_ROOT = (
    r"(?s)(?:\s*+<(?:\?.*?\?>|!--.*?-->|!DOCTYPE[^>[]*+(?:\[.*?\])?\s*>))*+\s*+<([A-Za-z][\w:.-]*+)"
)
_DRILL = r"(?m)^(?:M48|%FS[LT][AI].*|(?:G\d++)?X[-+.\d]++Y[-+.\d]++(?:D\d++\*)?)[ \t]*$"
_XML = {
    "svg": "SVG, which is not read",
    "graphml": "GraphML, which is not read; in Python, pass networkx.read_graphml(path)",
    "gexf": "GEXF, which is not read; in Python, pass networkx.read_gexf(path)",
}


def xml_root(text: str) -> str | None:
    """The name of the first element, if this is XML and not a table under a title in brackets."""
    if not (found := pattern(_ROOT).match(text)):
        return None
    is_xml = found[1] == "ipe" or "<" in text[: found.start(1) - 1] or text.rstrip().endswith(">")
    return found[1] if is_xml else None


def refuse_foreign(text: str, head: str, row: str) -> None:
    """`row` is what a line of a plain table would hold."""
    if root := xml_root(text):
        kind = _XML.get(root.lower(), f"XML with the root {quote(root)}, which is not read")
    elif pattern(_DRILL).search(head):
        kind = "a drill or Gerber file, which is not read"
    else:
        return
    advice = f"{', or' if ';' in kind else ';'} write the coordinates as a table, one {row} a line"
    raise InputError(f"this is {kind}{advice}")
