# The reference yard behind one PLC on Modbus TCP, with the default register map. docs/commissioning/site.md explains the keys.
# As it stands, the PLC is `humpctl rig` on this machine.
format: 1
yard: ../yards/reference.yaml
listen: http://127.0.0.1:5080
pace: real-time
time_zone: UTC
shifts: ["08:00", "20:00"]

control:
  overspeed_risk: 0.04
  trust_list_masses: false
  uncoupling_interval_s: 4

links:
  plc: {tcp: 127.0.0.1:5020}
