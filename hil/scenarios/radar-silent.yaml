# The first position's radar on the left falls silent for the rest of the train.
format: 1
name: Silent radar
list: trains/mixed.csv
faults:
- {kind: radar-silent, device: V-L, wagon: 4}
expect:
  alarms: [radar_failed]
  stop: false
  at_most: {hard: 0}
