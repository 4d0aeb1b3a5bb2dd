"""The nets of a chip, as OpenROAD and SALT write them, and SALT's trees: rows under heads."""

from functools import partial
from itertools import takewhile
from typing import NamedTuple

from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.geometry.points import Points, limit_points
from exactmmn.readers.account import Account
from exactmmn.readers.numerals import Place, exact_points, is_number, pattern
from exactmmn.readers.reading import Instance, Options, Reading
from exactmmn.readers.rows import fault, rows_of, separator_of

# `Net NAME SOURCE` is OpenROAD's; `Net ID NAME COUNT` and `Tree ID NAME COUNT` are SALT's.
_HEAD = (
    r"(?m)^[ \t]*+(?:Net|(Net|Tree)[ \t]++-?\d++)[ \t]++(\S++)[ \t]++([0-9]{1,18})"
    r"(?:[ \t]++-cap)?[ \t]*+(?:#.*)?$"
)


class Net(NamedTuple):
    salt: str | None  # the first word of a head of SALT
    name: str
    number: int  # of its pins for SALT; of its source, from 0, for OpenROAD
    start: int  # of its head in the text
    end: int

    @property
    def is_tree(self) -> bool:
        return self.salt == "Tree"


def find_nets(text: str, head: str) -> list[Net]:
    """The nets, if a head stands above every row of numbers, and is followed by such a row."""
    if not (first := pattern(_HEAD).search(head)):
        return []
    rows = [row for row in rows_of(head, comments="#") if not row.is_comment]
    below = next((row.text for row in rows if row.start > first.start()), "")
    above = takewhile(lambda row: row.start < first.start(), rows)
    if any(separator_of(row.text) for row in above) or below.split()[:1] in (["Net"], ["Tree"]):
        return []  # a table, in which "Net" is a label
    heads = list(pattern(_HEAD).finditer(text))
    ends = [*(later.start() for later in heads[1:]), len(text)]
    return [Net(h[1], h[2], int(h[3]), h.start(), end) for h, end in zip(heads, ends, strict=True)]


def read_nets(text: str, head: str, options: Options) -> list[Instance]:
    """The pins of each net or tree; none if this is no such file."""
    nets, doubts = find_nets(text, head), []
    if len(nets) == 1 and not (net := nets[0]).salt and is_number(net.name):  # a table has that too
        line = f"line {line_at(text, net.start)}"
        if options.skip == 0 or net.number >= len(text[net.start :].split()) // 3 - 1:
            return []  # no pin would be the source
        if options.instance is None:
            doubts = [f"{line}: this is read as the head of a net; if it is a point, pass --skip 0"]
    if nets and options.columns not in (None, (1, 2)):
        raise InputError("in a file of nets, x and y are the columns 2 and 3; leave out --columns")

    account = Account(text)
    for row in rows_of(text[: nets[0].start] if nets else "", comments="#"):
        account.leave(row)

    def read(index: int) -> Reading:
        net = nets[index]
        rows, points, _ = net_rows(text, net, options.decimal)
        kind = f"the net {quote(net.name)} of {'SALT' if net.salt else 'OpenROAD'}"
        kind += f", {index + 1} of {len(nets)}" * (len(nets) > 1)
        if net.is_tree:
            points, kind = points.take(slice(net.number)), f"the pins in a tree for {kind}"
        names = None if net.salt else tuple(row[0] for row in rows)
        source = 0 if net.salt else net.number
        return Reading(
            points, kind, "", account.skipped, (*doubts, *account.doubts()), names, source
        )

    return [Instance(partial(read, index), net.name) for index, net in enumerate(nets)]


def net_rows(text: str, net: Net, decimal: str | None) -> tuple[list[list[str]], Points, Place]:
    """The cells of each row under the head, its point, and where a row stands."""
    form = "INDEX X Y PARENT" if net.is_tree else "INDEX X Y" if net.salt else "NAME X Y"
    width = len(form.split())
    rows: list[list[str]] = []
    offsets: list[int] = []

    def place(index: int) -> str:
        return f"line {line_at(text, net.start) + offsets[index]}"

    for offset, line in enumerate(text[net.start : net.end].split("\n")[1:], 1):
        if cells := pattern(r"(?:^|\s)#").split(line, 1)[0].split():
            offsets.append(offset)
            if cells[0].casefold() == "net":
                cause = "is neither a pin nor the head of a net"
                raise InputError(f"{place(-1)}: {quote(line.strip())} {cause}")
            if not width <= len(cells) <= width + bool(net.salt):  # SALT may add a capacitance
                raise InputError(f"{place(-1)}: expected {form}, not {quote(line.strip())}")
            if net.salt and cells[0] != str(len(rows)):
                raise InputError(f"{place(-1)}: expected row {len(rows)}, not {quote(cells[0])}")
            rows.append(cells)
            limit_points(len(rows))
    if not net.salt and net.number >= len(rows):
        cause = f"the source is pin {net.number}, counted from 0, but {len(rows)} pins follow"
        raise fault(text, net.start, cause)
    if net.salt and not (0 < net.number <= len(rows) and (net.is_tree or net.number == len(rows))):
        raise fault(text, net.start, f"{net.number} pins are stated, but {len(rows)} follow")
    cells = [cell for row in rows for cell in row[1:3]]
    return rows, exact_points(cells, lambda index: place(index // 2), decimal), place
