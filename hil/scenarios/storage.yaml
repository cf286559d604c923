# The disk fails for the rest of the train.
format: 1
name: Storage fails
list: trains/mixed.csv
faults:
- {kind: storage, wagon: 1}
expect:
  alarms: [storage_failed]
  stop: false
  at_most: {hard: 0}
