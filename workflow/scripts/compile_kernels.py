from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.study.compiled_mark import is_compiled, mark_compiled

    if not is_compiled(snakemake.params.method):
        from gensort.study.kernels import compile_scenarios

        compile_scenarios(snakemake.params.method)
        mark_compiled(snakemake.params.method)
