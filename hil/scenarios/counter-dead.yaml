# The counter after the first position stops counting for the rest of the train.
format: 1
name: Dead counter
list: trains/mixed.csv
faults:
- {kind: counter-dead, device: A-L-2, wagon: 4}
expect:
  alarms: [counter_failed]
  stop: false
  at_most: {hard: 0}
