# The counter before the first position misses an axle of the mixed cut.
format: 1
name: Counter misses an axle
list: trains/mixed.csv
faults:
- {kind: counter-misses, device: A-L-1, wagon: 5, at_m: 75}
expect:
  alarms: [counter_failed]
  stop: false
  at_most: {hard: 0}
