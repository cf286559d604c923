# Locking out track 12's retarder closes the track, so the mixed cut must go elsewhere.
format: 1
name: Lockout
list: trains/mixed.csv
orders:
- {order: lock_out, retarder: R-T12-1}
expect:
  alarms: [track_closed]
  stop: true
  at_least: {retargeted: 1, wagons: 16}
