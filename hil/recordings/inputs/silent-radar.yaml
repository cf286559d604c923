# On the small yard, the hump's only radar falls silent under the third wagon.
format: 1
name: Silent radar on the small hump
list: ../../../config/trains/short.csv
faults:
- {kind: radar-silent, device: V-hump, wagon: 3}
expect:
  alarms: [radar_failed]
