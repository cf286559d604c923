# An empty wagon that the list does not have rolls behind two loaded ones.
format: 1
name: Unlisted wagon
list: trains/mixed.csv
faults:
- {kind: unlisted-wagon, wagon: 2}
expect:
  alarms: [unknown_axle]
  stop: true
  at_least: {wagons: 17}
