from gensort.study.files import ResultFiles
from gensort.study.gathering import gather
from gensort.study.job import job

with job(snakemake.log[0]):
    params = snakemake.params
    gather(ResultFiles(params.folder), params.kind, snakemake.input.batches)
