# A track's retarder does not open once it has closed on the first cut.
format: 1
name: Retarder stuck closed
list: trains/mixed.csv
faults:
- {kind: retarder-stuck, device: R-T3-1, wagon: 1}
expect:
  alarms: [retarder_stuck]
  stop: true
  at_least: {wagons: 16}
