# A retarder of the first position takes twice as long to move as it did in the train before.
format: 1
name: Slow retarder
warm_up: 1
list: trains/mixed.csv
faults:
- {kind: retarder-slow, device: R-L-1, wagon: 1, amount: 2}
expect:
  alarms: [retarder_slow]
  never: [retarder_stuck]
  at_least: {wagons: 16}
