# A switch on the first cut's way shows neither side. The train is stopped before any cut rolls.
format: 1
name: Switch without detection
list: trains/mixed.csv
routing: tracks
faults:
- {kind: switch-undetected, device: S-L, wagon: 1}
expect:
  alarms: [switch_failed]
  stop: true
  at_least: {wagons: 16}
  at_most: {misroutes: 0, hard: 0}
