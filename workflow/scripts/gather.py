from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.study.config import Config
    from gensort.study.files import ResultFiles
    from gensort.study.gathering import gather

    params = snakemake.params
    config, files = Config.of(params.config), ResultFiles(params.folder)
    gather(config, files, params.kind, snakemake.input.batches)
