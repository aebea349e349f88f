from hetcoint.replication.simulations.chunks import CHUNK, chunk_files, module_name


def size(wildcards):
    return config["scales"][wildcards.scale][wildcards.experiment]


def experiment_code(script):
    return lambda wildcards: code(script, module_name(wildcards.experiment))(wildcards)


rule simulate:
    input:
        compiled=COMPILED,
    output:
        CHUNK,
    log:
        "logs/chunks/{experiment}/draws{draws}/{first}-{stop}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        seed=config["simulation_seed"],
        code=experiment_code("simulate.py"),
    script:
        "../../scripts/simulate.py"


rule summarise:
    input:
        chunks=lambda wildcards: chunk_files(wildcards.experiment, size(wildcards)),
    output:
        "results/simulations/{scale}/{experiment}.json",
    log:
        "logs/simulations/{scale}/{experiment}.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        size=size,
        seed=config["simulation_seed"],
        code=experiment_code("summarise.py"),
    script:
        "../../scripts/summarise.py"


rule null_limits:
    input:
        compiled=COMPILED,
    output:
        "results/limits/{case}.json",
    log:
        "logs/limits/{case}.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        size=config["limits"],
        seed=config["simulation_seed"],
        code=code("null_limits.py"),
    script:
        "../../scripts/null_limits.py"
