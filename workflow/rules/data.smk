from hetcoint.replication.sources.fetch import local_inputs, replace_stand_in, stand_in_of
from hetcoint.replication.sources.network import Publishers

ENTRIES = [resolve(config, study, vintage)["data"] for study in config["run"] for vintage in VINTAGES]
DATA = {dataset_name(entry): entry for entry in ENTRIES}
RAW_FILES = expand("data/raw/{dataset}.{suffix}", dataset=DATA, suffix=["csv", "json"])

OBSTACLES = {}

if workflow.is_main_process and not workflow.output_settings.dryrun:
    # One short try, since every run makes it for as long as a stand-in is in use.
    impatient = Publishers(pauses=(), patience=45)
    for name, entry in DATA.items():
        files = Path(f"data/raw/{name}.csv"), Path(f"data/raw/{name}.json")
        with plain_errors():
            OBSTACLES[name] = replace_stand_in(name, entry, files, FOLDERS, impatient)


onsuccess:
    for name in DATA:
        if description := stand_in_of(Path(f"data/raw/{name}.json")):
            cause = f" {obstacle}." if (obstacle := OBSTACLES.get(name)) else ""
            logger.warning(f"STAND-IN DATA for {name}, not the paper's: {description}.{cause} See data/README.md.")


def raw(suffix):
    return lambda wildcards: f"data/raw/{dataset_name(settings('data')(wildcards)['data'])}.{suffix}"


rule fetch:
    input:
        files=lambda wildcards: local_inputs(DATA[wildcards.dataset], FOLDERS),
    output:
        # `update` leaves the old files in place, to be kept if a download fails.
        table=update("data/raw/{dataset}.csv"),
        record=update("data/raw/{dataset}.json"),
    log:
        "logs/fetch/{dataset}.log",
    localrule: True
    params:
        data=lambda wildcards: DATA[wildcards.dataset],
        strict=config["strict"],
        code=code("fetch.py"),
    script:
        "../../scripts/fetch.py"


rule prepare:
    input:
        table=raw("csv"),
        record=raw("json"),
    output:
        series="data/processed/{vintage}/{study}.csv",
        result=result("data"),
    log:
        log_file("prepare"),
    localrule: True
    params:
        settings=settings("title", "note", "data", "columns", "exog", "start", "end", "log", "gaps"),
        code=code("prepare.py"),
    script:
        "../../scripts/prepare.py"


rule data:
    """Bringing the data up to date first lets Snakemake see that an unchanged sample needs no rerun."""
    input:
        RAW_FILES,
        expand(rules.prepare.output, vintage=VINTAGES, study=config["run"]),
