# The first cut stops on a counter in the switches, and creeps back over it.
format: 1
name: Cut rolling back
list: trains/mixed.csv
faults:
- {kind: roll-back, device: A-LLL-1, wagon: 1}
expect:
  alarms: [cut_rolling_back]
  stop: true
  at_least: {wagons: 16}
