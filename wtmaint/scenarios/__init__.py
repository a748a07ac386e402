"""From files and flags to checked objects: scenarios, policies, grids and state files."""
