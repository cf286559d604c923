# The weather station stops answering.
format: 1
name: Stale weather
list: trains/mixed.csv
faults:
- {kind: weather-stale, wagon: 2}
expect:
  alarms: [weather_stale]
  stop: false
  at_most: {hard: 0}
