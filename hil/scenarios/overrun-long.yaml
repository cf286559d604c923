# One scan is 0.4 s late, which the PLC's watchdog lets pass.
format: 1
name: Long overrun
list: trains/mixed.csv
faults:
- {kind: overrun-long, wagon: 5, at_m: 66, amount: 0.4}
expect:
  alarms: [scan_stalled]
  stop: true
  at_least: {wagons: 16}
