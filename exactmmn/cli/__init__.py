"""The `exactmmn` command. Each subcommand is a module with `EXAMPLES`, `configure` and `run`.

Exit status: 0 done or valid; 1 a network, a claim or a graded program is wrong; 2 bad input.
"""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from exactmmn import progress
from exactmmn.cli.glossary import Parser
from exactmmn.errors import InputError
from exactmmn.version import VERSION

COMMANDS = {
    "solve": "connect terminals by a short Manhattan network, with a lower bound",
    "check": "verify a result file, or another program's network",
    "witness": "write the hints that the checker proved in Coq needs for a result file",
    "explain": "follow the published algorithm: strips, staircases, completions",
    "plot": "draw a result file",
    "export": "write a result file's network as GeoJSON or CSV",
    "generate": "print terminals that are hard for geometry code, one `x y` a line",
    "oracle": "write a folder of test cases: result files with a proved optimum",
    "grade": "run a program on the cases of `oracle`, and check its networks",
    "worst-case": "search for the terminals on which a method is farthest from the optimum",
}
_EXAMPLES = """\
  exactmmn solve points.txt --ball hexagon -o result.json --plot network.svg
  exactmmn check result.json
  exactmmn generate ties 20 | exactmmn solve - --method optimal

`exactmmn COMMAND --help` describes a command.
"""
_STATUS = "Exit status: 0 done or valid; 1 a network, claim or program is wrong; 2 bad input.\n"


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in sys.stdout, sys.stderr:
        with suppress(AttributeError, ValueError):
            stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    if sys.stdout is None:
        _say("error: standard output is closed")
        return 2
    try:
        args = _parser(arguments[:1]).parse_args(arguments)
        with warnings.catch_warnings(), progress.showing():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            status: int = args.run(args)
        sys.stdout.flush()
        return status
    except InputError as error:
        _say(f"error: {error}")
    except MemoryError:
        _say("error: the input does not fit in memory")
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    except BrokenPipeError:  # the reader has all it wants
        return 141
    except OSError as error:
        _say(f"error: {error}")
    finally:
        _settle_output()
    return 2


def _settle_output() -> None:
    """Drop what standard output will not take, or Python would complain of it at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _parser(chosen: list[str]) -> argparse.ArgumentParser:
    """Only the chosen command's module is imported."""
    parser = Parser(
        prog="exactmmn",
        description="Short networks with a shortest path between every two points, proved exactly.",
        epilog=f"examples:\n{_EXAMPLES}\n{_STATUS}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"exactmmn {VERSION}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        if [name] == chosen:
            module = import_module(f"exactmmn.cli.{name.replace('-', '_')}")
            command.epilog = f"examples:\n{module.EXAMPLES}\n{_STATUS}"
            command.set_defaults(run=module.run)
            module.configure(command)
    return parser


def _say(message: str) -> None:
    progress.clear()
    if sys.stderr is not None:  # `print` would turn to standard output
        with suppress(OSError):
            print(f"exactmmn: {message}", file=sys.stderr)
