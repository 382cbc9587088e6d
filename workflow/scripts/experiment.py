from pathlib import Path

from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.experiments.files import write_trials
    from gensort.study.config import Config

    config = Config.of(snakemake.params.config)
    write_trials(
        snakemake.wildcards.experiment,
        config.reproduce.size,
        config.seed,
        snakemake.threads,
        Path(snakemake.params.folder, "reproduce"),
    )
