# Dragging brakes stop a cut of two wagons across a counter, which then seems to have missed axles.
format: 1
name: Cut stalled across a counter
list: trains/mixed.csv
faults:
- {kind: stall, wagon: 2, at_m: 223, amount: 78}
expect:
  alarms: [cut_stalled]
  stop: true
  at_least: {stalls: 1, wagons: 16}
