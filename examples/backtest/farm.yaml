# A made-up farm, with two years of generated weather. actual.csv is one of its own episodes, but
# with 6% of the output lost to wakes, which this file leaves out.
extends: farm/reference
turbines: 40
technicians: {count: 12}
site: {weather: weather.csv, climate: null}
