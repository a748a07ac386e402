"""From the files that a site names to checked numbers in m/s, m, mm and kW."""
