from gensort.study.files import ResultFiles
from gensort.study.gathering import write_tables
from gensort.study.job import job

with job(snakemake.log[0]):
    write_tables(ResultFiles(snakemake.params.folder), snakemake.input.notices)
