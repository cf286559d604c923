# The service is away for 1 s, and starts knowing nothing of the train.
format: 1
name: Restart with cuts rolling
list: trains/mixed.csv
faults:
- {kind: restart, wagon: 5, at_m: 30, amount: 1}
expect:
  alarms: [restart_with_cuts_rolling]
  stop: true
  at_least: {wagons: 16}
