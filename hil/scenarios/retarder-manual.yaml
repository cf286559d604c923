# A retarder of the second position is held open by hand, so the others must do its work.
format: 1
name: Lever on manual
list: trains/mixed.csv
faults:
- {kind: retarder-manual, device: R-LL-1, wagon: 1, at_m: 0, amount: 0}
expect:
  alarms: [retarder_manual]
  stop: false
  at_most: {hard: 0}
