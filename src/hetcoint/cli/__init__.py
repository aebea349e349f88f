"""The `hetcoint` command."""

import os
import sys
from collections.abc import Sequence

from hetcoint._errors import InputError
from hetcoint.cli._arguments import build_parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status: 2 for bad input."""
    try:
        arguments = build_parser().parse_args(argv)
        from hetcoint.cli._commands import run  # after parsing, so that --help is instant

        run(vars(arguments))
    except InputError as error:
        print(f"hetcoint: error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0
