import os


configfile: os.path.join(workflow.basedir, "workflow", "config.yaml")


# Your own studies and settings.
if os.path.exists("config.yaml"):

    configfile: "config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/dynamics.smk"
include: "workflow/rules/simulations.smk"
include: "workflow/rules/exhibits.smk"
include: "workflow/rules/documentation.smk"


rule all:
    default_target: True
    input:
        RAW_FILES,
        expand(REPORT_FILES, vintage=config["vintages"]),
