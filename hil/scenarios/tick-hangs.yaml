# The tick hangs with the mixed cut in the first position, and the service is restarted 10 s later.
format: 1
name: Tick hangs
list: trains/mixed.csv
faults:
- {kind: tick-hangs, wagon: 5, at_m: 66, amount: 10}
expect:
  alarms: [tick_failed]
  stop: true
  at_least: {wagons: 16}
