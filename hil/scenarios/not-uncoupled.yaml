# The empty covered wagon takes the loaded hopper behind it to track 28.
format: 1
name: Wagons not uncoupled
list: trains/mixed.csv
faults:
- {kind: not-uncoupled, wagon: 8}
expect:
  alarms: [not_uncoupled]
  stop: false
  at_least: {misroutes: 1}
