"""How parts wear, and what can be known of it: the physics and the filters that models share.

| module        | job                                                                  |
|---------------|----------------------------------------------------------------------|
| `coatings`    | the keys of an eroding blade, and what they need of a site; no Numba |
| `impingement` | the damage that rain does to a leading edge                          |
| `belief`      | readings of that damage, and the posterior that they give            |
| `prognoses`   | noisy prognoses of a remaining life, and their Kalman filter         |
"""
