# The air pressure falls while cuts are rolling.
format: 1
name: Low air
list: trains/mixed.csv
faults:
- {kind: low-air, wagon: 4}
expect:
  alarms: [low_air]
  stop: true
  at_least: {wagons: 16}
