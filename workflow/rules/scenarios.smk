rule compile_kernels:
    output:
        touch(str(FILES.kernels)),
    log:
        f"{LOGS}/compile_kernels.log",
    priority: 2
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory_for(compiling_needs),
        runtime=minutes_for(compiling_needs),
    params:
        method=STUDY.scenarios.method,
        version=VERSION,
    script:
        "../scripts/compile_kernels.py"


for kind, plural in PLURAL.items():

    rule:
        name:
            f"solve_{plural}"
        input:
            FILES.store(kind),
            FILES.resolution,
            FILES.kernels,
        output:
            temp(str(FILES.batch(kind, "{batch}", "{batches}"))),
        log:
            f"{LOGS}/solve_{plural}/{{batch}}-of-{{batches}}.log",
        # A long branch that started after all pairs would end the run alone.
        priority: int(kind == "branch")
        conda:
            ENVIRONMENT
        threads: threads_for(batch_needs(kind))
        resources:
            mem_mb=memory_for(batch_needs(kind)),
            runtime=minutes_for(batch_needs(kind)),
        params:
            config=SCENARIO_SETTINGS[kind],
            kind=kind,
            version=VERSION,
            folder=folder,
        script:
            "../scripts/solve_batch.py"

    rule:
        name:
            f"gather_{plural}"
        input:
            store=FILES.store(kind),
            batches=batch_files(kind),
        output:
            FILES.scenarios(kind),
            published(FILES.counts(kind), "Operations"),
            FILES.part(kind, "estimates"),
            FILES.part(kind, "operations"),
            FILES.notices(plural),
            [FILES.table("local_changes")] * (kind == "branch"),
        log:
            f"{LOGS}/gather_{plural}.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=memory_for(gathering_needs),
            runtime=minutes_for(gathering_needs),
        params:
            # The batches are deleted once gathered, and with them the record of their settings.
            config=SCENARIO_SETTINGS[kind],
            kind=kind,
            version=VERSION,
            folder=folder,
        script:
            "../scripts/gather.py"
