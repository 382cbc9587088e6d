from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.report.writing import write_report
    from gensort.study.config import Config
    from gensort.study.findings import write_findings
    from gensort.study.results import Results

    results = Results(snakemake.params.folder)
    write_findings(results, Config.of(snakemake.params.config))
    write_report(results, threads=snakemake.threads)
