# The weather station stops answering. A storm is then assumed, in which only well-known retarders may hold an empty.
format: 1
name: Stale weather
warm_up: 5
list: trains/mixed.csv
faults:
- {kind: weather-stale, wagon: 2}
expect:
  alarms: [weather_stale]
  stop: false
  at_most: {hard: 0}
