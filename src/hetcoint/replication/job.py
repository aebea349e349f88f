"""What every script does around its work: a log, plain errors, and a result file."""

import gc
import json
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from hetcoint._errors import InputError
from hetcoint._present.result import FORMAT, jsonable
from hetcoint.files._atomic import write_text

log = logging.getLogger("hetcoint")


@contextmanager
def job(snakemake: Any) -> Iterator[None]:
    """The package's messages go to the terminal and to the rule's log; warnings go to the log alone."""
    os.environ["MPLBACKEND"] = "agg"
    logging.basicConfig(filename=snakemake.log[0], filemode="w", encoding="utf-8", format="%(asctime)s %(message)s")
    logging.captureWarnings(True)
    log.setLevel(logging.INFO)
    log.addHandler(logging.StreamHandler(sys.stderr))
    try:
        yield
    except InputError as error:
        log.error("Error in %s: %s", " ".join([snakemake.rule, *snakemake.wildcards]), error)
        raise SystemExit(2) from None
    finally:
        gc.freeze()  # the process ends here, and need not search its imports for garbage first


def read_json(path: str | Path) -> Any:
    return json.loads(Path(path).read_text(encoding="utf-8"))


def write_result(path: str | Path, content: dict[str, Any]) -> None:
    write_text(path, json.dumps({"format": FORMAT, **jsonable(content)}, allow_nan=False) + "\n")
