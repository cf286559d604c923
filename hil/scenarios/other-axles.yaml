# The fourth wagon is listed with four axles, and has eight.
format: 1
name: Other axles than listed
list: trains/mixed.csv
faults:
- {kind: other-axles, wagon: 4}
expect:
  alarms: [axles_mismatch]
  never: [unknown_axle, counter_failed, cut_parted, not_uncoupled]
  stop: false
  at_most: {misroutes: 0, hard: 0}
