from gensort.experiments.sizes import EXPERIMENTS, FIGURE_FORMATS, SIZES, TABLES

REPRODUCED = f"{OUT}/reproduce"
EXPERIMENT_NEEDS = needs.Needs(400, 30 * SIZES[STUDY.reproduce.size].minutes)


rule experiment:
    output:
        f"{REPRODUCED}/trials/{{experiment}}.tsv",
    log:
        f"{LOGS}/reproduce-{{experiment}}.log",
    wildcard_constraints:
        experiment="|".join(EXPERIMENTS),
    conda:
        ENVIRONMENT
    threads: lambda wildcards: 1 if wildcards.experiment == "times" else 4
    resources:
        mem_mb=memory_for(lambda wildcards: EXPERIMENT_NEEDS),
        runtime=minutes_for(lambda wildcards: EXPERIMENT_NEEDS),
    params:
        config=settings("reproduce", "seed"),
        version=VERSION,
        folder=folder,
    script:
        "../scripts/experiment.py"


rule reproduce:
    """Both papers' experiments, as tables and figures."""
    input:
        expand(rules.experiment.output, experiment=EXPERIMENTS),
    output:
        [
            f"{REPRODUCED}/{name}.{suffix}"
            for name in TABLES
            for suffix in ("tsv", *FIGURE_FORMATS)
        ],
    log:
        f"{LOGS}/reproduce.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory_for(little_needs),
        runtime=minutes_for(little_needs),
    params:
        version=VERSION,
        folder=folder,
    script:
        "../scripts/reproduce.py"
