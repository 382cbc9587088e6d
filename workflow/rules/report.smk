rule write_report:
    input:
        FILES.provenance,
        user_files(TREE_INPUTS),
        MATRICES,
        ANCESTOR_FILES,
        FILES.reconstruction,
        [FILES.store(kind) for kind in KINDS],
        [FILES.scenarios(kind) for kind in KINDS],
        [FILES.part("branch", table) for table in ("estimates", "operations")],
        [FILES.counts(kind) for kind in KINDS],
        [FILES.table(name) for name in (*GENOME_TABLES, *FINAL_TABLES)],
    output:
        published(FILES.report, "Report"),
        [published(FILES.figures / name, "Figures") for name in FIGURES],
        [published(FILES.table(name), "Findings") for name in FINDING_TABLES],
        published(FILES.annotated_tree, "Findings"),
        directory(FILES.breakpoint_tracks),
    log:
        f"{LOGS}/write_report.log",
    group:
        "summary"
    conda:
        ENVIRONMENT
    threads: threads_for(report_needs)
    resources:
        mem_mb=memory_for(report_needs),
        runtime=minutes_for(report_needs),
    params:
        config=settings("tree", "origin"),
        version=VERSION,
        folder=folder,
    script:
        "../scripts/report.py"
