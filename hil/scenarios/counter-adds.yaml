# The counter before the second position counts one axle twice.
format: 1
name: Counter adds an axle
list: trains/mixed.csv
faults:
- {kind: counter-adds, device: A-LL-1, wagon: 4}
expect:
  alarms: [counter_failed]
  stop: false
  at_most: {hard: 0}
