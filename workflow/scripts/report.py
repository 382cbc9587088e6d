from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.report.writing import write_report
    from gensort.study.results import Results

    write_report(Results(snakemake.params.folder), threads=snakemake.threads)
