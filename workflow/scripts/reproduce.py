from pathlib import Path

from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.experiments.files import write_summaries

    write_summaries(Path(snakemake.params.folder, "reproduce"))
