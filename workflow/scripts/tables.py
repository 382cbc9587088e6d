from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.study.files import ResultFiles
    from gensort.study.gathering import write_tables
    from gensort.study.provenance import write_provenance

    files = ResultFiles(snakemake.params.folder)
    write_tables(files, snakemake.input.notices)
    # Last, so that it never vouches for results that have yet to be remade.
    write_provenance(snakemake.params.config, files)
