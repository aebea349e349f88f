from hetcoint.replication.exhibits.evidence import PAGES


def summary(experiment):
    return f"results/simulations/{config['scale']}/{experiment}.json"


rule store:
    input:
        [summary(name) for name in ("bz21", "bcrt", "j05", "kr")],
    output:
        "results/stored-rates.json",
    log:
        "logs/store.log",
    localrule: True
    params:
        code=code("store.py"),
    script:
        "../../scripts/store.py"


rule documentation:
    input:
        results=["results/paper/scorecard.json"],
        figure="figures/paper/bz21-figure1.png",
    output:
        page="docs/scorecard.md",
        figure="docs/figures/volatility.png",
    log:
        "logs/documentation.log",
    localrule: True
    params:
        code=code("documentation.py"),
    script:
        "../../scripts/documentation.py"


for experiment, page in PAGES.items():

    rule:
        name:
            f"evidence-{experiment}"
        input:
            results=[summary(experiment)],
            figures=[f"figures/simulations/{config['scale']}/{name}.png" for name in page.figures],
        output:
            page=f"docs/{page.name}.md",
            figures=[f"docs/figures/{name}.png" for name in page.figures],
        log:
            f"logs/evidence/{experiment}.log",
        localrule: True
        params:
            experiment=experiment,
            code=code("evidence.py"),
        script:
            "../../scripts/evidence.py"


rule evidence:
    input:
        [f"docs/{page.name}.md" for page in PAGES.values()],
