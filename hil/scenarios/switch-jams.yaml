# The crest switch is asked to throw for the second cut, and stays where it lies.
format: 1
name: Jammed switch
list: trains/mixed.csv
routing: switches
faults:
- {kind: switch-jams, device: S-crest, wagon: 2}
expect:
  alarms: [switch_failed]
  stop: true
  at_least: {wagons: 16}
  at_most: {hard: 0}
