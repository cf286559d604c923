# A retarder of the first position takes twice as long to move.
format: 1
name: Slow retarder
list: trains/mixed.csv
faults:
- {kind: retarder-slow, device: R-L-1, wagon: 1, amount: 2}
expect:
  alarms: [retarder_slow]
  never: [retarder_stuck]
  at_least: {wagons: 16}
