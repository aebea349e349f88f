import sys
from contextlib import contextmanager
from pathlib import Path

from hetcoint import InputError
from hetcoint.replication.config import check_against_data, load_config
from hetcoint.replication.dependencies import code_digest
from hetcoint.replication.settings import dataset_name, resolve
from hetcoint.replication.sources.fetch import search_folders

ROOT = Path(workflow.basedir)


@contextmanager
def plain_errors():
    try:
        yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)


with plain_errors():
    config.update(load_config(config, ROOT / "workflow" / "config.schema.yaml"))
    FOLDERS = search_folders(config["mirror"])
    if workflow.is_main_process:
        check_against_data(config)

# The latest vintage is compared with the paper's, so it needs both.
VINTAGES = ["paper", "latest"] if "latest" in config["vintages"] else ["paper"]


wildcard_constraints:
    vintage="paper|latest",
    study="[^/]+",
    dataset="[^/]+",
    scale="[^/]+",
    experiment="[a-z0-9]+",
    draws=r"\d+",
    first=r"\d+",
    stop=r"\d+",


def code(script, *modules):
    """A digest of a script and the library code behind it: as a parameter, a change reruns the rule."""
    return lambda wildcards: code_digest(ROOT / "scripts" / script, *modules)


def settings(*keys):
    """The study's keys that a rule uses: as a parameter, a change to them reruns the rule."""

    def chosen(wildcards):
        study = resolve(config, wildcards.study, wildcards.vintage)
        return {key: study[key] for key in keys}

    return chosen


def result(step):
    return f"results/{{vintage}}/{{study}}/{step}.json"


def log_file(step):
    return f"logs/{{vintage}}/{{study}}/{step}.log"
