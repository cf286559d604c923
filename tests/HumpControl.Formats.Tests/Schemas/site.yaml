# Every key of a site file, and every kind of signal.
format: 1
yard: yard.yaml
calibration: none
state: state.json
journal: journal.db
recordings: {folder: recordings, keep_days: 30, keep_mb: 500}
marks: {ОХР: normal}
listen: https://127.0.0.1:5080
tokens: tokens.yaml
tls: {certificate: site.pem, key: site.key}
rate_limits: {reads_per_s: 100, writes_per_s: 10}
pace: real-time
map: default
routing: tracks
time_zone: UTC
shifts: ["08:00"]
control: {overspeed_risk: 0.04, trust_list_masses: false, uncoupling_interval_s: 4}
links:
  plc: {tcp: 127.0.0.1:5020, unit: 1, timeout_ms: 100, longest_gap: 10, write_function: 16,
    read_back_offset: 0x4000, read_back_scans: 1, inputs_from_holding_register: 20000}
  line: {serial: COM3, baud: 115200, parity: odd, stop_bits: 1, local_echo: true, rig_port: COM4, pause_ms: 2}
  server: {rtu_over_tcp: 127.0.0.1:4001, baud: 115200}
points:
  hump:
    clock_ms: {word_order: low_first}
    pushing_speed_mps: {scale: 0.01}
    signal_at_stop: {inverted: true}
    stop_button: {bit: 1}
    low_air: {table: discrete_input, address: 1}
    heartbeat: {type: u16}
    stop: {}
    advised_speed_mps: {}
    siren: {table: coil, address: 900}
  weather: {link: server, wind_mps: {no_signal: [0xFFFF]}, wind_from_deg: {}, temperature_c: {}}
  scale: {count: {wraps_at: 10000}, axle_load_kg: {}}
  radars:
    V: {speed_mps: {link: line, unit: 3, period_k: 6210}}
  counters:
    A: {count: {}, last_axle_ms: {}}
  retarders:
    R: {live: true, step_in_force: {}, healthy: {}, manual: {}, step: {type: one_hot, bits: [0, 1]}, fallback_step: {}}
  switches:
    S: {left: {}, right: {}, request: {table: coil, address: 8}}
  route_memory: {queue: {address: 300}, ticket_taken: {}}
  tracks:
    1: {free_length_m: {}}
    2: none
