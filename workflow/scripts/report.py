from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.report.writing import report_after
    from gensort.study.config import Config
    from gensort.study.findings import write_findings
    from gensort.study.results import Results

    results = Results(snakemake.params.folder)
    with report_after(results, snakemake.threads):
        write_findings(results, Config.of(snakemake.params.config))
