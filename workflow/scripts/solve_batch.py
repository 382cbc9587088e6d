from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.study.batches import solve_batch
    from gensort.study.config import Config
    from gensort.study.files import ResultFiles

    params = snakemake.params
    number, total = int(snakemake.wildcards.batch), int(snakemake.wildcards.batches)
    config, files = Config.of(params.config), ResultFiles(params.folder)
    solve_batch(config, files, params.kind, number, total, snakemake.threads)
