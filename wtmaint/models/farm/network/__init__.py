"""The part of a network that runs inside the farm's kernel, for any number of turbines.

`features` sums an observation up in shares and scaled counts, and `perceptron` turns them into
factors on a rule's thresholds. The farm's `wiring` lays its links.
"""
