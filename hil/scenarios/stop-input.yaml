# A field stop button is pressed while cuts are rolling.
format: 1
name: Stop button
list: trains/mixed.csv
faults:
- {kind: stop-input, wagon: 4}
expect:
  alarms: [stop_input]
  stop: true
  at_least: {wagons: 16}
  at_most: {hard: 0}
