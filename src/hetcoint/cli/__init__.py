"""The `hetcoint` command."""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from hetcoint._bootstrap.workers import available_threads
from hetcoint._errors import InputError
from hetcoint._kernels.ahead import compiling_ahead
from hetcoint.cli._arguments import build_parser
from hetcoint.cli._painter import painter


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status: 2 for bad input."""
    if argv is None:  # a process of its own, which would spend a fifth of its time searching its imports for garbage
        gc.set_threshold(1_000_000)
    try:
        arguments = vars(build_parser().parse_args(argv))
        parallel, report = arguments.get("threads", available_threads()) > 1, arguments["command"] == "report"
        with (
            compiling_ahead(report) if parallel and argv is None else nullcontext(),
            painter(parallel and report) as paint,
        ):
            from hetcoint.cli._commands import run  # after parsing, so that --help is instant

            run(arguments, paint)
    except InputError as error:
        print(f"hetcoint: error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    finally:
        if argv is None:
            gc.freeze()
    return 0
