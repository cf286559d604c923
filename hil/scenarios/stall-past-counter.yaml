# Dragging brakes slow the first cut over the fan's last counter, and stop it just beyond. Its estimate rolls on.
format: 1
name: Cut stalled just past a counter
list: trains/mixed.csv
faults:
- {kind: stall, wagon: 1, at_m: 226, amount: 78}
expect:
  alarms: [cut_stalled]
  stop: true
  at_least: {stalls: 1, wagons: 16}
