# A very bad runner has a good one behind it, bound for the next track.
format: 1
name: Catch-up foreseen
list: trains/mixed.csv
faults:
- {kind: bad-runner, wagon: 9, amount: 17}
expect:
  alarms: [catch_up_foreseen]
  stop: true
  at_least: {wagons: 16}
