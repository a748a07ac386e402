"""A function for each command, whose parameters are its flags.

Each returns what is to be done, and does nothing yet, so that a batch can parse its jobs. Each
imports its study only when it is called, so that `--help` need not load pandas and SciPy.
`--debug` is declared by all and read by `main`, which needs it before parsing can fail.
"""
