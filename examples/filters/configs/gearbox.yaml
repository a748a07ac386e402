# A gearbox's oil filter over five years
model: filters
months: 60
life: {shape: 3, scale_months: 14}
change_cost: 200
clog_cost: 1500
