# The weather station stops answering. A storm is then assumed, in which a retarder that may be stronger than drawn
# has no stable step for the empties. So the yard is as drawn, and has been humped before.
format: 1
name: Stale weather
errors: [stock]
warm_up: 3
list: trains/mixed.csv
faults:
- {kind: weather-stale, wagon: 2}
expect:
  alarms: [weather_stale]
  stop: false
  at_most: {hard: 0}
