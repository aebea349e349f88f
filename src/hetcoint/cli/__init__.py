"""The `hetcoint` command."""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from hetcoint._bootstrap.workers import available_threads
from hetcoint._errors import InputError
from hetcoint._kernels.ahead import compiling_ahead


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status: 2 for bad input."""
    if argv is None:  # a process of its own
        gc.set_threshold(1_000_000)  # or it would spend a fifth of its time searching its imports for garbage
        os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy loads: its threads would only spin
    try:
        from hetcoint.cli._arguments import build_parser

        arguments = vars(build_parser().parse_args(argv))
        parallel, report = arguments.get("threads", available_threads()) > 1, arguments["command"] == "report"
        with compiling_ahead(report) if parallel and argv is None else nullcontext():
            from hetcoint.cli._commands import run  # after parsing, so that --help is instant

            run(arguments)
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
