"""From a log of work orders, and a register of the assets, to a farm's failure modes.

1. `assetregister` reads the register, and `registeredlog` dates the log's turbines by it.
2. `jobs` reads what each row took, and `orders` makes one order of the rows of a part and day.
3. `changes` finds the order behind each part that the register shows to have been changed.
4. `downtime` takes out the time for which the turbines stood.
5. `analysis` tells repairs from renewals, and gives each mode its lives, its count and its job.
6. `service` and `today` describe the rounds of service, and the fleet at the end of the log.
"""
