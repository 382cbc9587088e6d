# The base of the environment for `--software-deployment-method conda`. At launch, the workflow adds
# the versions of Python and of each library that the launching gensort runs on, and that gensort.
channels:
  - conda-forge
dependencies:
  - pip
