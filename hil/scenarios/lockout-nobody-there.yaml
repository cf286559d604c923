# A retarder of the first position is out of service, and nobody works behind it.
format: 1
name: Lockout with the tracks open
list: trains/mixed.csv
orders:
- {order: lock_out, retarder: R-L-2, nobody_works_there: true}
expect:
  never: [track_closed]
  at_least: {wagons: 16}
  at_most: {retargeted: 0, hard: 0}
