# The driver pushes on for 20 s against a stop.
format: 1
name: Train does not stop
list: trains/mixed.csv
faults:
- {kind: runaway-train, wagon: 4, amount: 20}
expect:
  alarms: [stop_input, train_not_stopping]
  stop: true
  at_least: {wagons: 16}
