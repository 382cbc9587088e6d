from gensort.study.files import ResultFiles
from gensort.study.job import job
from gensort.study.provenance import write_provenance

with job(snakemake.log[0]):
    params = snakemake.params
    write_provenance(params.config, ResultFiles(params.folder))
