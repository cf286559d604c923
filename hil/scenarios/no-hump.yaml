# The ninth wagon may not be humped. It is set aside, and the list goes on.
format: 1
name: No-hump wagon
list: trains/no-hump.csv
expect:
  alarms: [no_hump_wagon]
  stop: true
  at_least: {set_aside: 1, wagons: 15}
  at_most: {misroutes: 0, hard: 0}
