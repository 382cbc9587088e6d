# The measures that need no search take less time than a job's start, and share one.
rule distances:
    input:
        genome_store,
    output:
        [matrix_files(name) for name in QUICK_MEASURES],
    log:
        f"{LOGS}/distances.log",
    conda:
        ENVIRONMENT
    threads: threads_for(distance_needs)
    resources:
        mem_mb=memory_for(distance_needs),
        runtime=minutes_for(distance_needs),
    params:
        config=settings("distances", "seed"),
        measures=measures_of,
        version=VERSION,
        folder=folder,
    script:
        "../scripts/distances.py"


use rule distances as bounded_distances with:
    output:
        matrix_files("{measure}"),
        published(FILES.matrix("{measure}", "bounds.tsv"), "Distances"),
    log:
        f"{LOGS}/distances-{{measure}}.log",
    wildcard_constraints:
        measure="|".join(name for name in MEASURES if MEASURES[name].searches),
