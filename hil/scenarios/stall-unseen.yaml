# Dragging brakes stop the first cut where no radar sees it.
format: 1
name: Stalled cut out of sight
list: trains/mixed.csv
faults:
- {kind: stall, wagon: 1, at_m: 260, amount: 60}
expect:
  alarms: [cut_stalled]
  stop: true
  at_least: {stalls: 1, wagons: 16}
