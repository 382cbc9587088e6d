"""What happened on each branch of real genomes: at a resolution, and with karyotypes first."""
