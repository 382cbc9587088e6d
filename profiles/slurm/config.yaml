# snakemake --workflow-profile slurm
#
# There is no `default-resources` here on purpose: it would replace your own, and with them your
# account and partition. Each rule states its threads, memory and run time.
executor: slurm
jobs: 200
# Each new attempt asks for twice the memory and time.
retries: 2
rerun-incomplete: true
scheduler: greedy
# Seconds for a file written on a node to appear on this one.
latency-wait: 60
