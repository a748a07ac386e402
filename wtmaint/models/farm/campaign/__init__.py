"""`campaign`: the richest rule that can still be put in a planner's words.

`dials` lists its parameters for a scenario, `guesses` gives each a range and a first value, `rule`
turns their values into the settings of `deciding`, and `instructions` words them.
"""
