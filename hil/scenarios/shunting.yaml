# Between two trains, a locomotive goes over the hump into track 7 and back.
format: 1
name: Shunting
list: trains/mixed.csv
day: ideal
trains: 2
orders:
- {order: shunt, track: 7, before_train: 2}
expect:
  stop: false
  at_least: {shunting_trips: 1, wagons: 32}
  at_most: {alarms: 0, hard: 0, misroutes: 0}
