"""A site: its weather records or climate, its turbine, and what that earns in each month."""
