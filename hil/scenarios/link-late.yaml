# For 10 s, registers pass only every 0.4 s: too often for the PLC's watchdog to act.
format: 1
name: Link late
list: trains/mixed.csv
faults:
- {kind: link-late, wagon: 5, amount: 10}
expect:
  alarms: [stale_inputs]
  stop: true
  at_least: {wagons: 16}
