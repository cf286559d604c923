# The scale stops answering as the mixed cut comes to it.
format: 1
name: Stale scale
list: trains/mixed.csv
faults:
- {kind: scale-stale, wagon: 5, lasts_s: 30}
expect:
  alarms: [scale_stale]
