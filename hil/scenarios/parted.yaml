# The two gondolas for track 20 come apart at the crest.
format: 1
name: Cut parted
list: trains/mixed.csv
faults:
- {kind: parted, wagon: 2}
expect:
  alarms: [cut_parted]
  never: [unknown_axle]
  at_most: {misroutes: 0}
