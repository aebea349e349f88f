import shutil
import subprocess

from hetcoint.replication.exhibits.catalogue import groups

GROUPS = {vintage: groups(config, vintage) for vintage in VINTAGES}
PUBLISHED = [ROOT / "workflow" / "published" / f"{paper}.yaml" for paper in ("bz07", "bcrt", "bz21", "j05", "kr")]
STORED = ROOT / "workflow" / "stored-rates.json"
LATEX_PACKAGES = ["lmodern.sty", "booktabs.sty", "longtable.sty", "geometry.sty"]


def has_latex():
    if not (shutil.which("pdflatex") and shutil.which("kpsewhich")):
        return False
    return subprocess.run(["kpsewhich", *LATEX_PACKAGES], capture_output=True).returncode == 0


REPORT_FILES = ["report/{vintage}/report.html", *["report/{vintage}/document.pdf"] * has_latex()]


def tables_of(group, suffix):
    return [f"tables/{group.folder}/{name}.{suffix}" for name in group.tables]


def figures_of(group, suffix):
    return [f"figures/{group.folder}/{name}.{suffix}" for name in group.figures]


def from_every_group(files):
    def gathered(wildcards):
        return list(dict.fromkeys(path for group in GROUPS[wildcards.vintage].values() for path in files(group)))

    return gathered


for vintage in VINTAGES:
    for key, group in GROUPS[vintage].items():

        rule:
            name:
                f"tables-{vintage}-{key}"
            input:
                results=group.results,
                published=PUBLISHED,
                stored=STORED,
            output:
                latex=tables_of(group, "tex"),
                csv=tables_of(group, "csv"),
            log:
                f"logs/{vintage}/tables/{key}.log",
            localrule: True
            params:
                vintage=vintage,
                group=key,
                code=code("tables.py"),
            script:
                "../../scripts/tables.py"

        if group.figures:

            rule:
                name:
                    f"figures-{vintage}-{key}"
                input:
                    results=group.results,
                output:
                    pdf=figures_of(group, "pdf"),
                    png=figures_of(group, "png"),
                log:
                    f"logs/{vintage}/figures/{key}.log",
                localrule: True
                params:
                    vintage=vintage,
                    group=key,
                    code=code("figures.py"),
                script:
                    "../../scripts/figures.py"


rule scorecard:
    input:
        results=sorted(
            {path for group in GROUPS["paper"].values() for path in group.results} - {"results/paper/scorecard.json"}
        ),
        published=PUBLISHED,
        stored=STORED,
    output:
        "results/paper/scorecard.json",
    log:
        "logs/paper/scorecard.log",
    localrule: True
    params:
        code=code("scorecard.py"),
    script:
        "../../scripts/scorecard.py"


rule report:
    input:
        results=from_every_group(lambda group: group.results),
        tables=from_every_group(lambda group: tables_of(group, "tex") + tables_of(group, "csv")),
        figures=from_every_group(lambda group: figures_of(group, "pdf") + figures_of(group, "png")),
        records=lambda wildcards: sorted(
            {
                f"data/raw/{dataset_name(resolve(config, study, wildcards.vintage)['data'])}.json"
                for study in config["run"]
            }
        ),
        published=PUBLISHED,
        stored=STORED,
        template=ROOT / "workflow" / "templates" / "document.tex.j2",
    output:
        page="report/{vintage}/report.html",
        document="report/{vintage}/document.tex",
    log:
        "logs/{vintage}/report.log",
    localrule: True
    params:
        code=code("report.py"),
    script:
        "../../scripts/report.py"


rule pdf:
    input:
        rules.report.output.document,
        from_every_group(lambda group: tables_of(group, "tex") + figures_of(group, "pdf")),
    output:
        "report/{vintage}/document.pdf",
    log:
        "logs/{vintage}/pdf.log",
    localrule: True
    shell:
        # Twice, for the contents and the widths of the long tables.
        "(cd report/{wildcards.vintage} && for pass in 1 2; do"
        " pdflatex -no-shell-escape -interaction=nonstopmode -halt-on-error -jobname=draft document.tex || exit; done"
        " && mv draft.pdf document.pdf && rm draft.*) > {log:q} 2>&1"
