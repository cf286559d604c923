# The small yard with older equipment: radars and axle counters on serial lines, and retarders worked by relays.
# It has no weather station and no free-length gauges. docs/commissioning/site.md explains the keys.
format: 1
yard: ../yards/small.yaml
listen: http://127.0.0.1:5080
pace: real-time
time_zone: UTC
shifts: ["06:00", "14:00", "22:00"]

# On a bench, rig_port is the other end of a null-modem cable or of a socat pair, for `humpctl rig`.
links:
  plc: {tcp: 127.0.0.1:5020}
  radars: {serial: /dev/ttyUSB0, baud: 115200, parity: none, rig_port: /dev/ttyUSB2}
  counters: {serial: /dev/ttyUSB1, baud: 115200, parity: none, unit: 10, rig_port: /dev/ttyUSB3}

points:
  hump:
    stop: {table: coil, address: 0}
    signal_at_stop: none
    stop_button: {table: discrete_input, address: 0, inverted: true}
    low_air: {table: discrete_input, address: 1}
  weather: none
  tracks: none

  # Each radar is a unit of its own, and reports the period of its Doppler signal in microseconds.
  radars:
    V-hump: {link: radars, unit: 1, speed_mps: &period {address: 0, type: u16, period_k: 6210}}
    V-T1: {link: radars, unit: 2, speed_mps: *period}
    V-T2: {link: radars, unit: 3, speed_mps: *period}
    V-T3: {link: radars, unit: 4, speed_mps: *period}

  # One evaluator holds every count. It has no clock, and its counts return to 0 after 9999.
  counters:
    A-crest: {link: counters, count: {address: 0, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-hump-0: {link: counters, count: {address: 1, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-hump-1: {link: counters, count: {address: 2, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-hump-2: {link: counters, count: {address: 3, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-1-2: {link: counters, count: {address: 4, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-T1-0: {link: counters, count: {address: 5, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-T1-1: {link: counters, count: {address: 6, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-T1-2: {link: counters, count: {address: 7, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-T2-0: {link: counters, count: {address: 8, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-T2-1: {link: counters, count: {address: 9, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-T2-2: {link: counters, count: {address: 10, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-T3-0: {link: counters, count: {address: 11, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-T3-1: {link: counters, count: {address: 12, type: u16, wraps_at: 10000}, last_axle_ms: none}
    A-T3-2: {link: counters, count: {address: 13, type: u16, wraps_at: 10000}, last_axle_ms: none}

  # Five relays each: release, then steps 1 to 4. The fallback steps stay numbers in the PLC's registers.
  retarders:
    R-hump:
      step: {table: coil, address: 1, type: one_hot}
      step_in_force: {table: discrete_input, address: 2, type: one_hot}
      fallback_step: {address: 3}
    R-T1:
      step: {table: coil, address: 6, type: one_hot}
      step_in_force: {table: discrete_input, address: 7, type: one_hot}
      fallback_step: {address: 4}
    R-T2:
      step: {table: coil, address: 11, type: one_hot}
      step_in_force: {table: discrete_input, address: 12, type: one_hot}
      fallback_step: {address: 5}
    R-T3:
      step: {table: coil, address: 16, type: one_hot}
      step_in_force: {table: discrete_input, address: 17, type: one_hot}
      fallback_step: {address: 6}
