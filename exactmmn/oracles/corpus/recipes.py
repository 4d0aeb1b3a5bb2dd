"""What the cases of a corpus are, and what they are called: generated, or read from files."""

import math
import os
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, InputWarning, quote
from exactmmn.geometry.ball import Ball, valid_direction
from exactmmn.geometry.points import Points
from exactmmn.listing import Listing
from exactmmn.oracles.arguments import Wanted, one_or_more, valid_kind, valid_seed, whole
from exactmmn.oracles.families.catalogue import CATALOGUE, FAMILIES, draw, valid_family
from exactmmn.oracles.families.draws import Draws
from exactmmn.problem import Problem
from exactmmn.readers.balls import BallLike, to_ball
from exactmmn.readers.points import read_instances
from exactmmn.record import Record
from exactmmn.version import VERSION

MOST_CASES = 1_000_000
NAME = re.compile(r"case-([0-9]{6})-([\w-]+)(?:\.[\w-]+)?", re.ASCII)  # index, family, net
_NET_NOTE = "net: "
_NAME_LENGTH = 60  # of a design or a net, in a file's name


@dataclass(frozen=True)
class Setting:
    """What makes a problem of some points."""

    ball: Ball
    direction: int | None
    wanted: Wanted
    seed: int

    @staticmethod
    def of(ball: BallLike, direction: object, problem: object, seed: object) -> "Setting":
        unit_ball = to_ball(ball)
        k = None if direction is None else valid_direction(unit_ball, direction)
        return Setting(unit_ball, k, valid_kind(problem, k), valid_seed(seed))

    @property
    def least_size(self) -> int:
        return 2 if self.wanted == "pairs" else 1

    def pairs(self, n: int, draws: Draws) -> tuple[tuple[int, int], ...]:
        """If pairs are wanted: a matching of n points, and a few more pairs that share its ends."""
        if self.wanted != "pairs":
            return ()
        order = draws.order(n).tolist()
        ends = order + order[: n % 2] + draws.below(n, 2 * (n // 4)).tolist()
        return tuple(zip(ends[::2], ends[1::2], strict=True))

    def problem(self, points: Points, pairs: Sequence[tuple[int, int]]) -> Problem:
        """A root is the first point."""
        root = 0 if self.wanted == "root" else None
        chosen = np.array(pairs, np.int64) if self.wanted == "pairs" else None
        return Problem.of(self.ball, points, self.direction, root, chosen)

    def case(self, points: Points, index: int) -> Problem:
        return self.problem(points, self.pairs(len(points), Draws(f"pairs {self.seed} {index}")))


@dataclass(frozen=True)
class Generated:
    """Case i is the same however many there are."""

    setting: Setting
    sizes: tuple[int, ...]
    families: tuple[str, ...]
    release: str = VERSION

    @staticmethod
    def of(setting: Setting, size: object, families: Iterable[str] | None) -> "Generated":
        least, sizes = setting.least_size, one_or_more("sizes", size)
        sizes = sorted({whole("the size", n, least, limits.POINTS) for n in sizes})
        names = FAMILIES if families is None else one_or_more("families", families)
        chosen = set(map(valid_family, names))
        return Generated(setting, tuple(sizes), tuple(name for name in CATALOGUE if name in chosen))

    def name(self, index: int) -> str:
        return f"case-{index:06d}-{self._arguments(index)[0]}"

    def problem(self, index: int) -> Problem:
        family, size, seed, frame = self._arguments(index)
        return self.setting.case(draw(family, size, self.setting.ball, seed, frame), index)

    def origin(self, index: int) -> list[str]:
        family, size, seed, frame = self._arguments(index)
        return [f"from: generate {family} {size} --seed {seed} --direction {frame}"]

    def listing(self, index: int) -> None:
        """Generated points have no names and no repeats."""

    def only(self, index: int) -> "Generated":
        """As much as a worker needs for this case."""
        return self

    def _arguments(self, index: int) -> tuple[str, int, int, int]:
        ball, k = self.setting.ball, self.setting.direction
        draws = Draws(f"corpus {self.setting.seed} {index}")
        seed, frame = draws.choice(range(10**12)), draws.choice(range(ball.directions))
        # Both lists advance with each case, and slip by one whenever they would start again
        # together. So a short corpus has every size, and a long one every size in every family.
        slips = index // math.lcm(len(self.families), len(self.sizes))
        size = self.sizes[(index + slips) % len(self.sizes)]
        return self.families[index % len(self.families)], size, seed, frame if k is None else k


@dataclass(frozen=True)
class _Net:
    file: str
    number: int  # in its file, from 1
    name: str
    points: Points  # distinct, with the source first
    listing: Listing  # the pins as read, with their names


@dataclass(frozen=True)
class FromFiles:
    """A case for each instance of some files. Its family is the name of its file."""

    setting: Setting
    nets: Mapping[int, _Net]
    release: str = VERSION

    @staticmethod
    def of(setting: Setting, files: object) -> "FromFiles":
        nets = [net for file in one_or_more("files", files) for net in _read(file)]
        if lone := [net for net in nets if len(net.points) < setting.least_size]:
            message = f"{len(lone)} of the instances have one point, and so no pair; left out"
            warnings.warn(message, InputWarning, stacklevel=3)
            nets = [net for net in nets if len(net.points) >= setting.least_size]
        whole("the number of instances", len(nets), 1, MOST_CASES)
        return FromFiles(setting, dict(enumerate(nets)))

    def name(self, index: int) -> str:
        if (net := self.nets.get(index)) is None:
            return ""
        parts = Path(net.file).stem, net.name
        safe = (re.sub(r"[^\w-]", "_", part, flags=re.ASCII)[:_NAME_LENGTH] for part in parts)
        return f"case-{index:06d}-" + ".".join(filter(None, safe))

    def problem(self, index: int) -> Problem:
        return self.setting.case(self.nets[index].points, index)

    def origin(self, index: int) -> list[str]:
        net = self.nets[index]
        return [f"from: {net.file}, instance {net.number}"] + [_NET_NOTE + net.name] * bool(
            net.name
        )

    def listing(self, index: int) -> Listing:
        return self.nets[index].listing

    def only(self, index: int) -> "FromFiles":
        return replace(self, nets={index: self.nets[index]})


Recipe: TypeAlias = Generated | FromFiles


def _read(file: Any) -> Iterable[_Net]:
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {quote(file)}")
    for number, reading in enumerate(read_instances(file), 1):
        points = reading.points
        if reading.source:
            points = Points.concatenate([points.take(np.array([reading.source])), points])
        listing = Listing.of(reading.points, reading.names, reading.source)
        yield _Net(Path(file).name, number, reading.name, points.distinct(), listing)


def family_of(path: Path) -> str:
    return match[2] if (match := NAME.fullmatch(path.stem)) else "other"


def net_name(case: Record) -> str:
    notes = (note for note in case.notes if note.startswith(_NET_NOTE))
    return next(notes, "").removeprefix(_NET_NOTE)
