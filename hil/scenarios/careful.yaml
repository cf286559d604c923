# The tank for track 7 is marked careful, which binds the last cut, for the same track, too.
format: 1
name: Careful wagon
warm_up: 5
list: trains/careful.csv
expect:
  stop: false
  at_least: {wagons: 16}
  at_most: {careless: 0}
