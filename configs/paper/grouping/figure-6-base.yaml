# The same, and free to do less than the age policy
extends: figure-6-floor.yaml
training: {age_floor: false}
