# Dragging brakes stop the first cut with one axle past a counter, so that its late count looks like a false one.
format: 1
name: Cut stalled on a counter
list: trains/mixed.csv
faults:
- {kind: stall, wagon: 1, at_m: 214, amount: 70}
expect:
  alarms: [cut_stalled]
  stop: true
  at_least: {stalls: 1, wagons: 16}
