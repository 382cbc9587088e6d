from gensort.study.job import job

with job(snakemake.log[0]):
    from gensort.study.config import Config
    from gensort.study.files import ResultFiles
    from gensort.study.gene_orders import write_gene_orders

    params = snakemake.params
    write_gene_orders(Config.of(params.config), ResultFiles(params.folder), snakemake.threads)
