# The tick throws, and the service is restarted 2 s later.
format: 1
name: Tick throws
list: trains/mixed.csv
faults:
- {kind: tick-throws, wagon: 4, amount: 2}
expect:
  alarms: [tick_failed]
  stop: true
  at_least: {wagons: 16}
