# The wind from behind would drive some cuts on after their last retarder. The staff set those aside before the start.
format: 1
name: Gale from behind
list: trains/mixed.csv
day: gale
seed: 3
expect:
  stop: false
  at_least: {held: 2, wagons: 1}
  at_most: {hard: 0, roll_outs: 0}
