# One scan is 0.1 s late.
format: 1
name: Short overrun
list: trains/mixed.csv
faults:
- {kind: overrun-short, wagon: 5, at_m: 66, amount: 0.1}
expect:
  alarms: [scan_overrun]
  stop: false
  at_most: {hard: 0}
