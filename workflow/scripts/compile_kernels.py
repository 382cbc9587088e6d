from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.study.kernels import compile_scenarios

    compile_scenarios(snakemake.params.method)
