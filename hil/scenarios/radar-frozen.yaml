# A second position's radar keeps the first speed that it read.
format: 1
name: Frozen radar
list: trains/mixed.csv
faults:
- {kind: radar-frozen, device: V-LL, wagon: 4}
expect:
  alarms: [radar_failed]
  stop: false
  at_most: {hard: 0}
