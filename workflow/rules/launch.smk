# How Snakemake was launched. It has no public way to tell, so this file, and no other, reads its
# private parts. pyproject.toml bounds its version, and tests/workflow/test_snakemake_internals.py
# fails when they change.

from snakemake.settings.types import DeploymentMethod

# The process that the user started, and not a job that reads the workflow again.
IS_LAUNCHER = workflow.is_main_process
IS_CLUSTER_JOB = workflow.remote_exec
IS_MODULE = not workflow.modifier.is_main_snakefile()
USES_CONDA = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method

# `--configfile`, `--config`, and what Snakemake made of the two together.
CONFIG_FILES = workflow.config_settings.configfiles
CONFIG_OVERRIDES = workflow.config_settings.config
PARSED_CONFIG = workflow.config_settings.overwrite_config


def under_prefix(path):
    """What a path comes to under a module's `prefix`. It holds only while the workflow is read."""
    return str(workflow.modifier.modify_path(path))
