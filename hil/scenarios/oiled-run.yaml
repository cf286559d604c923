# Twelve tanks in a row have oiled wheels. Those that are over the crest when the first is found cannot be stopped.
format: 1
name: A run of oiled wheels
list: trains/tanks.csv
faults:
- {kind: oiled-wheels, wagon: 3, amount: 0.1}
- {kind: oiled-wheels, wagon: 4, amount: 0.1}
- {kind: oiled-wheels, wagon: 5, amount: 0.1}
- {kind: oiled-wheels, wagon: 6, amount: 0.1}
- {kind: oiled-wheels, wagon: 7, amount: 0.1}
- {kind: oiled-wheels, wagon: 8, amount: 0.1}
- {kind: oiled-wheels, wagon: 9, amount: 0.1}
- {kind: oiled-wheels, wagon: 10, amount: 0.1}
- {kind: oiled-wheels, wagon: 11, amount: 0.1}
- {kind: oiled-wheels, wagon: 12, amount: 0.1}
- {kind: oiled-wheels, wagon: 13, amount: 0.1}
- {kind: oiled-wheels, wagon: 14, amount: 0.1}
expect:
  alarms: [wheels_slipping, retarder_fouled]
  stop: true
  at_least: {held: 9}
  at_most: {hard: 4}
