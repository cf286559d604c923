# Wagons that stood in a track come back towards the hump.
format: 1
name: Wagons running back
list: trains/mixed.csv
faults:
- {kind: wagons-run-back, wagon: 1, amount: 1}
expect:
  alarms: [running_back]
  stop: true
  at_least: {wagons: 16}
