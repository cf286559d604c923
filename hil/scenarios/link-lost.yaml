# The link is lost for 5 s with the mixed cut in the first position.
format: 1
name: Link lost
list: trains/mixed.csv
faults:
- {kind: link-lost, wagon: 5, at_m: 66, amount: 5}
expect:
  alarms: [stale_inputs]
  stop: true
  at_least: {wagons: 16}
