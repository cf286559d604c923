# Oiled wheels leave a loaded gondola a tenth of its shoe friction.
format: 1
name: No safe coupling
list: trains/mixed.csv
faults:
- {kind: oiled-wheels, wagon: 1, amount: 0.1}
expect:
  alarms: [no_safe_coupling]
  at_least: {overspeed: 1}
