"""Files of nets, and trees."""

import csv
import io
from pathlib import Path

import pytest

from exactmmn import InputError, InputWarning
from exactmmn.readers.networks.text import read_network_text
from exactmmn.readers.points import read_file, read_instances
from tests.readers.texts import ESTEIN, STP, read

NETS = Path(__file__).parents[4] / "shared" / "nets"
POINTS = [(11, 23), (17, 31), (4, 38)]
OPENROAD = "Net clk 1\nu1/Z 11 23\nu2/A 17 31\nu3/A 4 38\n\nNet 57 0\np 0 0\nq 0 0\n"
SALT = """# made up\nPARAMETERS\n\ndbu_per_micron : 2000\nunit_capacitance : 8e-20 Farad/dbu\nNETS
Net 0 clk 3 -cap\n0 11 23 0\n1 17 31 1e-15\n2 4 38 1e-15\n\nNet 1 57 2\n0 0 0\n1 0 0"""
TREE = "Tree 0 clk 3\n0 11 23 -1\n1 17 31 3\n2 4 38 3\n3 11 31 0\n"


def test_every_net_comes_with_its_names_and_its_source():
    def nets(text):
        return [(r.name, r.points, r.names, r.source) for r in read_instances(io.StringIO(text))]

    assert nets(OPENROAD) == [
        ("clk", POINTS, ("u1/Z", "u2/A", "u3/A"), 1),
        ("57", [(0, 0), (0, 0)], ("p", "q"), 0),
    ]
    assert nets(SALT) == [("clk", POINTS, None, 0), ("57", [(0, 0), (0, 0)], None, 0)]
    assert nets(TREE) == [("clk", POINTS, None, 0)]
    assert read(OPENROAD, instance=1) == read(SALT, instance="clk") == POINTS


@pytest.mark.parametrize(("text", "sizes"), [(ESTEIN, [1, 2]), (STP * 2, [2, 2]), ("1 2", [1])])
def test_other_files_give_their_instances_too(text, sizes):
    assert [len(reading.points) for reading in read_instances(io.StringIO(text))] == sizes


@pytest.mark.parametrize(
    ("text", "instance", "message"),
    [
        (OPENROAD, None, "2 instances.*--instance"),
        (OPENROAD, "reset", 'no instance is named "reset"'),
        (OPENROAD * 2, "clk", "2 instances are named"),
        (OPENROAD.replace("clk 1", "clk 3"), 1, "line 1.*source is pin 3"),
        (OPENROAD.replace("17 31", "17"), 1, "line 3.*NAME X Y"),
        (OPENROAD.replace("Net 57 0", "Net 57"), 1, "line 6.*neither a pin nor the head"),
        (OPENROAD.replace("q 0 0", "q 0 o"), 2, "line 8"),
        (SALT.replace("clk 3", "clk 2"), 1, "line 7.*2 pins are stated, but 3"),
        (SALT.replace("1 17 31 1e-15\n", ""), 1, "line 9.*expected row 1"),
    ],
)
def test_a_damaged_net_is_refused(text, instance, message):
    with pytest.raises(InputError, match=message):
        read(text, instance=instance)


def test_a_head_that_could_be_a_point():
    text = "Net 57 0\nu1/Z 11 23\nu2/A 17 31\nu3/A 4 38\n"
    with pytest.warns(InputWarning, match="line 1.*head of a net.*--skip 0"):
        assert read(text) == POINTS
    assert read(text, skip=0) == [(57, 0), *POINTS]
    with pytest.warns(InputWarning, match="line 1.*read as a point"):
        assert read("Net 11 23\nGND 17 31\nVCC 4 38") == POINTS
    assert read("Net 11 23\nNet 17 31\nNet 4 38") == POINTS
    assert read("GND 11 23\nNet 17 31\nVCC 4 38") == POINTS


def test_a_tree_brings_its_pins_and_its_root():
    tree = read_network_text(TREE, None)
    assert (tree.terminals, tree.root) == (POINTS, 0)
    assert tree.segments == [((17, 31), (11, 31)), ((4, 38), (11, 31)), ((11, 31), (11, 23))]
    assert read_network_text("Tree 0 a 1\n0 5 5 -1\n" + TREE, None, "clk") == tree


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("38 3", "38 4", 'line 4: the parent "4" is no node'),
        ("38 3", "38 -1", "line 4: a second node"),
        ("23 -1", "23 3", "no node has"),
        ("clk 3", "clk 5", "5 pins are stated"),
    ],
)
def test_a_damaged_tree_is_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        read_network_text(TREE.replace(old, new), None)


@pytest.mark.skipif(not NETS.is_dir(), reason="the public nets are not part of the project")
def test_real_nets_have_the_pins_that_other_programs_counted():
    with open(NETS / "peers.csv") as stream:
        expected = [(row["file"], row["net"], int(row["pins"])) for row in csv.DictReader(stream)]
    found = [
        (name, net.name, len(net.points.distinct()))
        for name in ("gcd.nets", "aes.nets", "ispd18.nets")
        for net in read_instances(NETS / name)
    ]
    assert sorted(found) == sorted(expected)
    assert [len(n.points) for n in read_instances(NETS / "superblue1_toy.nets")] == [4, 8, 16, 32]
    tree = read_network_text((NETS / "RSA_toy1.tree").read_text(), None)
    assert tree.terminals == read_file(NETS / "toy1.net").points
