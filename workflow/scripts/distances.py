from gensort.study.config import Config
from gensort.study.distances import write_distances
from gensort.study.files import ResultFiles
from gensort.study.job import job

with job(snakemake.log[0]):
    params = snakemake.params
    write_distances(
        Config.of(params.config),
        ResultFiles(params.folder),
        snakemake.wildcards.measure,
        snakemake.threads,
    )
