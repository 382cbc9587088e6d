# A checkpoint, because the lengths of the branches decide how they are shared among jobs.
checkpoint ancestors:
    input:
        genome_store,
        FILES.resolution,
        user_files(TREE_INPUTS),
    output:
        [published(path, "Ancestors") for path in ANCESTOR_FILES],
        published(FILES.table("linkage_groups"), "Ancestors"),
        published(FILES.table("genome_duplications"), "Ancestors"),
        FILES.table("subgenomes"),
        FILES.notices("ancestors"),
        FILES.reconstruction,
        FILES.store("branch"),
    log:
        f"{LOGS}/ancestors.log",
    # The branches wait for this job, and the pairs wait for nothing.
    priority: 1
    conda:
        ENVIRONMENT
    threads: threads_for(ancestor_needs)
    resources:
        mem_mb=memory_for(ancestor_needs),
        runtime=minutes_for(ancestor_needs),
    params:
        config=settings("tree", "ancestors", "genome_duplications", "seed"),
        tdrls="tdrl" in STUDY.scenarios.types and STUDY.scenarios.method != "bader",
        checksums=TREE_INPUTS.checksums,
        version=VERSION,
        folder=folder,
    script:
        "../scripts/ancestors.py"
