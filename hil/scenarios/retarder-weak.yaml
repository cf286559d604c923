# A retarder of the first position keeps a fifth of its force, and does not say so.
format: 1
name: Weak retarder
list: trains/mixed.csv
faults:
- {kind: retarder-weak, device: R-L-1, wagon: 1, amount: 0.2}
expect:
  alarms: [retarder_weak]
  at_least: {wagons: 16}
