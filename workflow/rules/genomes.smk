# A checkpoint, because the gene orders decide how many jobs the scenarios need.
checkpoint gene_orders:
    input:
        user_files(GENOME_INPUTS),
    output:
        published(FILES.gene_orders, "Genomes"),
        [published(FILES.table(name), "Genomes") for name in GENOME_TABLES],
        FILES.notices("genomes"),
        FILES.store("pair"),
        FILES.resolution,
    log:
        f"{LOGS}/gene_orders.log",
    conda:
        ENVIRONMENT
    threads: threads_for(reading_needs)
    resources:
        mem_mb=memory_for(reading_needs),
        runtime=minutes_for(reading_needs),
    params:
        config=GENOME_SETTINGS,
        checksums=GENOME_INPUTS.checksums,
        version=VERSION,
        folder=folder,
    script:
        "../scripts/gene_orders.py"
