# The first cut stops hard under the radar of its track, whose noise hides how slow it is as the signal fades.
format: 1
name: Cut rolling back under a noisy radar
list: trains/mixed.csv
faults:
- {kind: roll-back, device: A-T3-1, wagon: 1}
expect:
  alarms: [cut_stalled]
  stop: true
  at_least: {wagons: 16}
