# Wagons are set back into track 12 until the mixed cut no longer fits.
format: 1
name: Track full
list: trains/mixed.csv
faults:
- {kind: track-full, wagon: 5}
expect:
  alarms: [track_full]
  stop: true
  at_least: {wagons: 16}
  at_most: {stalls: 0}
