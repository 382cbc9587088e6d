rule tables:
    input:
        user_files(GENOME_INPUTS),
        user_files(TREE_INPUTS),
        parts=[
            FILES.part(kind, table)
            for kind in KINDS
            for table in ("estimates", "operations")
        ],
        notices=[FILES.notices(stage) for stage in STAGES],
    output:
        published(FILES.table("estimates"), "Operations"),
        published(FILES.table("notices"), "Notices"),
        FILES.table("operations"),
        published(FILES.provenance, "Provenance"),
    log:
        f"{LOGS}/tables.log",
    group:
        "summary"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory_for(gathering_needs),
        runtime=minutes_for(gathering_needs),
    params:
        config=settings(*(key for key in config if key not in ("outdir", "reproduce"))),
        checksums=GENOME_INPUTS.checksums | TREE_INPUTS.checksums,
        version=VERSION,
        folder=folder,
    script:
        "../scripts/tables.py"
