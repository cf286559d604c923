# Track 5 is closed before the train, and its cut is retargeted.
format: 1
name: Closed track
list: trains/mixed.csv
orders:
- {order: close_track, track: 5}
expect:
  alarms: [track_closed]
  stop: true
  at_least: {retargeted: 1, wagons: 16}
  at_most: {misroutes: 0}
