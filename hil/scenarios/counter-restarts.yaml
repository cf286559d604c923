# A crest counter goes back to zero under a cut.
format: 1
name: Counter restarts
list: trains/mixed.csv
faults:
- {kind: counter-restarts, device: A-crest-2, wagon: 5, at_m: 40}
expect:
  alarms: [counter_failed]
  stop: false
  at_most: {hard: 0}
