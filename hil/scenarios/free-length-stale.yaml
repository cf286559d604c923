# Track 7's gauge gives no signal for either of its cuts.
format: 1
name: Stale free length
list: trains/mixed.csv
faults:
- {kind: free-length-stale, wagon: 4}
expect:
  alarms: [free_length_stale]
  stop: false
  at_most: {hard: 0}
