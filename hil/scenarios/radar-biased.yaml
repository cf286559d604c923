# The last position's radar reads 1 m/s too little, which would let the cut go too fast.
format: 1
name: Radar reading low
list: trains/mixed.csv
faults:
- {kind: radar-biased, device: V-T7, wagon: 4, amount: -1}
expect:
  alarms: [radar_failed]
  stop: false
