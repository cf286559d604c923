# The operator types in the weather and the free lengths.
format: 1
name: No weather station or gauges
list: trains/mixed.csv
without: [weather, gauges]
expect:
  never: [weather_stale, free_length_stale]
  stop: false
  at_most: {hard: 0}
