from gensort.study.batches import solve_batch
from gensort.study.config import Config
from gensort.study.files import ResultFiles
from gensort.study.job import job

with job(snakemake.log[0]):
    params = snakemake.params
    number, total = int(snakemake.wildcards.batch), int(snakemake.wildcards.batches)
    solve_batch(
        Config.of(params.config),
        ResultFiles(params.folder),
        params.kind,
        number,
        total,
        snakemake.threads,
    )
