# The tank that is listed fourth is not in the train.
format: 1
name: Missing wagon
list: trains/mixed.csv
faults:
- {kind: missing-wagon, wagon: 4}
expect:
  alarms: [missing_wagon]
  stop: true
  at_least: {wagons: 15}
