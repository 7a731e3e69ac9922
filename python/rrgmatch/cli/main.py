"""The `rrgmatch` command."""

import argparse
import importlib
import os
import shlex
import sys
from collections.abc import Sequence
from importlib.metadata import version

COMMANDS = ("run", "plan", "tabulate", "theory", "solve")


def build_parser(commands: Sequence[str] = COMMANDS) -> argparse.ArgumentParser:
    """Return a parser with one subcommand per module of this package."""
    parser = argparse.ArgumentParser(
        prog="rrgmatch", description="Random-link matching problems on random regular graphs."
    )
    parser.add_argument("--version", action="version", version=f"rrgmatch {version('rrgmatch')}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name in commands:
        module = importlib.import_module(f"rrgmatch.cli.{name}")
        subparser = subparsers.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=name != "run"
        )
        subparser.set_defaults(handler=module.run)
        module.add_arguments(subparser)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand and return its exit status: 2 for bad input, 130 if interrupted."""
    words = list(sys.argv[1:] if argv is None else argv)
    parser = build_parser(words[:1] if words and words[0] in COMMANDS else COMMANDS)
    args, unknown = parser.parse_known_args(words)
    if unknown and not hasattr(args, "forwarded"):
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    args.forwarded, args.typed = unknown, shlex.join(["rrgmatch", *words])
    try:
        status = int(args.handler(args))
        sys.stdout.flush()
    except BrokenPipeError:  # the reader left early, as `head` does
        for stream in (sys.stdout, sys.stderr):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return 141
    except (ValueError, OSError) as error:
        print(f"rrgmatch {args.command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"rrgmatch {args.command}: interrupted", file=sys.stderr)
        return 130
    return status
