# A switch loses its detection for a moment under the first cut.
format: 1
name: Switch moves under a wagon
list: trains/mixed.csv
routing: switches
faults:
- {kind: switch-moves, device: S-L, wagon: 1, amount: 0.3}
expect:
  alarms: [switch_moved]
  never: [switch_failed]
  stop: true
  at_most: {misroutes: 0}
