# The reference yard behind a PLC that may be slow, and whose interlocking is told how each switch should lie.
# As it stands, the PLC is `humpctl rig` on this machine. docs/commissioning/site.md explains the keys.
format: 1
yard: ../yards/reference.yaml
listen: http://127.0.0.1:5080
map: packed
routing: switches

links:
  plc: {tcp: 127.0.0.1:5020}
