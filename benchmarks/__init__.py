"""`make bench`: speed, memory and the quality of results, each beside its target.

Only a real miss fails the run. A timing that misses by less than its noise is reported, as is an
absolute time that this host's slowness explains. `verdicts` has the rule, and `host` its measures.
"""
