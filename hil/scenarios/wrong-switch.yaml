# The crest switch does not throw for the second cut, which follows the first to the left.
format: 1
name: Wrong switch
list: trains/mixed.csv
faults:
- {kind: switch-fails, device: S-crest, wagon: 2}
expect:
  alarms: [misroute]
  at_least: {misroutes: 1}
  at_most: {hard: 0}
