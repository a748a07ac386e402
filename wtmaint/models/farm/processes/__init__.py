"""What happens in a farm, one process in each module. `dynamics` puts them together as a day.

Each module imports only from those before it: `accounts`, `agenda`, `production`, `jobs`, `spares`,
`failures`, `services`, `renewals`, `monitoring`, `eroding`, `inspections`, `planning`, `charters`,
`bookings`, `dropping`, `staying`, `access`, `towing`, `visits`, `dispatch`, `observing` and
`starting`. A function works on one episode's `Farm`, and is plain Python when it is called from
Python, unless it is `pasted`.
"""
