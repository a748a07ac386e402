"""Print the seconds that WOMBAT takes for its version of the 80-turbine, 10-year base case."""

import time

from wombat import Simulation
from wombat.core.library import DINWOODIE

simulation = Simulation(DINWOODIE, "base.yaml", random_seed=0)
start = time.perf_counter()
simulation.run(save_metrics_inputs=False, delete_logs=True)
print(time.perf_counter() - start)
