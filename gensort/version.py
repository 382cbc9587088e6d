"""The release, in the one place that the build and the workflow both read."""

__version__ = "0.2.0"
