from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.study.ancestors import write_ancestors
    from gensort.study.config import Config
    from gensort.study.files import ResultFiles

    params = snakemake.params
    write_ancestors(
        Config.of(params.config),
        ResultFiles(params.folder),
        snakemake.threads,
        params.tdrls,
    )
