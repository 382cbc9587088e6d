from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.study.config import Config
    from gensort.study.distances import write_distances
    from gensort.study.files import ResultFiles

    params = snakemake.params
    config, files = Config.of(params.config), ResultFiles(params.folder)
    write_distances(config, files, params.measures, snakemake.threads)
