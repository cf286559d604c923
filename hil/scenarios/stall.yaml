# Dragging brakes stop the mixed cut under the second position's radar.
format: 1
name: Stalled cut
list: trains/mixed.csv
faults:
- {kind: stall, wagon: 5, at_m: 110, amount: 60}
expect:
  alarms: [cut_stalled]
  stop: true
  at_least: {stalls: 1, wagons: 16}
