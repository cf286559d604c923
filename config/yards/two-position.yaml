# An invented two-position hump with textbook proportions; not a survey of a real yard.
# It is lower than the reference hump, has other retarders, and its 12 tracks lie from 2 to 5 switches deep.
# docs/commissioning/yard.md explains the keys.
format: 1
name: Two-position hump
bearing_deg: 205
humping_speed_mps: 1.2
max_humping_speed_mps: 1.8
max_cut_wagons: 8
limits: {coupling_speed_mps: 1.38, wheel_on_rail: 1.3, wheel_on_shoe: 1.2}
retarder_types:
  three-step:
    length_m: 10.5
    shoe_height_m: 0.09
    shoe_friction: 0.125
    step_force_kn: [38, 76, 115]
    apply_s: 0.9
    release_s: 0.8
    max_entry_speed_mps: 7.0
  five-step:
    length_m: 14.5
    shoe_height_m: 0.075
    shoe_friction: 0.14
    step_force_kn: [18, 34, 52, 72, 95]
    apply_s: 0.6
    release_s: 0.45
    max_entry_speed_mps: 5.5
sections:

- id: crest
  from_m: -1000
  profile:
  - {to_m: -45, fall_permille: -1.5}
  - {to_m: -6, fall_permille: -10}
  - {to_m: 0, fall_permille: -3}
  - {to_m: 6, fall_permille: 18}
  - {to_m: 30, fall_permille: 42}
  - {to_m: 34, fall_permille: 22}
  scale: {id: W1, at_m: 10}
  radars:
  - {id: V-crest, from_m: 6, to_m: 34}
  counters:
  - {id: A-crest-1, at_m: 3}
  - {id: A-crest-2, at_m: 17}
  - {id: A-crest-3, at_m: 28}
  switch: {id: S1, locked_from_m: 28.5, locked_to_m: 40}

- id: east-throat
  after: crest
  branch: left
  profile:
  - {to_m: 52, fall_permille: 22}
  curves:
  - {at_m: 34, length_m: 15, radius_m: 180, turn: left}
  counters:
  - {id: A-east-0, at_m: 46}

- id: east
  after: east-throat
  profile:
  - {to_m: 64, fall_permille: 16}
  - {to_m: 93, fall_permille: 11}
  - {to_m: 101.5, fall_permille: 7}
  retarders:
  - {id: R-east-1, type: three-step, position: 1, at_m: 68}
  - {id: R-east-2, type: three-step, position: 1, at_m: 80}
  radars:
  - {id: V-east, from_m: 52, to_m: 96}
  counters:
  - {id: A-east-1, at_m: 65}
  - {id: A-east-2, at_m: 93}
  switch: {id: S2, locked_from_m: 96, locked_to_m: 107.5}

- id: lead-1-3
  after: east
  branch: left
  profile:
  - {to_m: 112, fall_permille: 7}
  - {to_m: 124.5, fall_permille: 1.6}
  curves:
  - {at_m: 101.5, length_m: 15, radius_m: 180, turn: left}
  counters:
  - {id: A-1-3, at_m: 118.5}
  switch: {id: S3, locked_from_m: 119, locked_to_m: 130.5}

- id: lead-1-2
  after: lead-1-3
  branch: left
  profile:
  - {to_m: 147.5, fall_permille: 1.6}
  curves:
  - {at_m: 124.5, length_m: 15, radius_m: 180, turn: left}
  counters:
  - {id: A-1-2, at_m: 141.5}
  switch: {id: S4, locked_from_m: 142, locked_to_m: 153.5}

- id: track-1
  after: lead-1-2
  branch: left
  track: 1
  profile:
  - {to_m: 215, fall_permille: 1.6}
  - {to_m: 272, fall_permille: 1.4}
  - {to_m: 992, fall_permille: 0.55}
  - {to_m: 1072, fall_permille: -2}
  curves:
  - {at_m: 147.5, length_m: 15, radius_m: 180, turn: left}
  - {at_m: 164.5, length_m: 60, radius_m: 180, turn: right}
  retarders:
  - {id: R-T1, type: five-step, position: 2, at_m: 255}
  radars:
  - {id: V-T1, from_m: 223, to_m: 275}
  counters:
  - {id: A-T1-0, at_m: 167.5}
  - {id: A-T1-1, at_m: 252}
  - {id: A-T1-2, at_m: 272}

- id: track-2
  after: lead-1-2
  branch: right
  track: 2
  profile:
  - {to_m: 185, fall_permille: 1.6}
  - {to_m: 242, fall_permille: 1.4}
  - {to_m: 992, fall_permille: 0.55}
  - {to_m: 1072, fall_permille: -2}
  curves:
  - {at_m: 147.5, length_m: 15, radius_m: 180, turn: right}
  - {at_m: 164.5, length_m: 30, radius_m: 180, turn: right}
  retarders:
  - {id: R-T2, type: five-step, position: 2, at_m: 225}
  radars:
  - {id: V-T2, from_m: 193, to_m: 245}
  counters:
  - {id: A-T2-1, at_m: 222}
  - {id: A-T2-2, at_m: 242}

- id: track-3
  after: lead-1-3
  branch: right
  track: 3
  profile:
  - {to_m: 182, fall_permille: 1.6}
  - {to_m: 239, fall_permille: 1.4}
  - {to_m: 1019, fall_permille: 0.55}
  - {to_m: 1099, fall_permille: -2}
  curves:
  - {at_m: 150, length_m: 30, radius_m: 180, turn: right}
  retarders:
  - {id: R-T3, type: five-step, position: 2, at_m: 222}
  radars:
  - {id: V-T3, from_m: 190, to_m: 242}
  counters:
  - {id: A-T3-1, at_m: 219}
  - {id: A-T3-2, at_m: 239}

- id: lead-4-7
  after: east
  branch: right
  profile:
  - {to_m: 112, fall_permille: 7}
  - {to_m: 124.5, fall_permille: 1.6}
  curves:
  - {at_m: 101.5, length_m: 15, radius_m: 180, turn: right}
  counters:
  - {id: A-4-7, at_m: 118.5}
  switch: {id: S5, locked_from_m: 119, locked_to_m: 130.5}

- id: track-4
  after: lead-4-7
  branch: left
  track: 4
  profile:
  - {to_m: 182, fall_permille: 1.6}
  - {to_m: 239, fall_permille: 1.4}
  - {to_m: 1049, fall_permille: 0.55}
  - {to_m: 1129, fall_permille: -2}
  curves:
  - {at_m: 124.5, length_m: 15, radius_m: 180, turn: left}
  - {at_m: 150, length_m: 15, radius_m: 180, turn: right}
  retarders:
  - {id: R-T4, type: five-step, position: 2, at_m: 222}
  radars:
  - {id: V-T4, from_m: 190, to_m: 242}
  counters:
  - {id: A-T4-1, at_m: 219}
  - {id: A-T4-2, at_m: 239}

- id: lead-5-7
  after: lead-4-7
  branch: right
  profile:
  - {to_m: 147.5, fall_permille: 1.6}
  counters:
  - {id: A-5-7, at_m: 141.5}
  switch: {id: S6, locked_from_m: 142, locked_to_m: 153.5}

- id: track-5
  after: lead-5-7
  branch: left
  track: 5
  profile:
  - {to_m: 182, fall_permille: 1.6}
  - {to_m: 239, fall_permille: 1.4}
  - {to_m: 1079, fall_permille: 0.55}
  - {to_m: 1159, fall_permille: -2}
  curves:
  - {at_m: 147.5, length_m: 15, radius_m: 180, turn: left}
  - {at_m: 164.5, length_m: 15, radius_m: 180, turn: right}
  retarders:
  - {id: R-T5, type: five-step, position: 2, at_m: 222}
  radars:
  - {id: V-T5, from_m: 190, to_m: 242}
  counters:
  - {id: A-T5-1, at_m: 219}
  - {id: A-T5-2, at_m: 239}

- id: lead-6-7
  after: lead-5-7
  branch: right
  profile:
  - {to_m: 170.5, fall_permille: 1.6}
  counters:
  - {id: A-6-7, at_m: 164.5}
  switch: {id: S7, locked_from_m: 165, locked_to_m: 176.5}

- id: track-6
  after: lead-6-7
  branch: left
  track: 6
  profile:
  - {to_m: 182, fall_permille: 1.6}
  - {to_m: 239, fall_permille: 1.4}
  - {to_m: 1079, fall_permille: 0.55}
  - {to_m: 1159, fall_permille: -2}
  retarders:
  - {id: R-T6, type: five-step, position: 2, at_m: 222}
  radars:
  - {id: V-T6, from_m: 190, to_m: 242}
  counters:
  - {id: A-T6-1, at_m: 219}
  - {id: A-T6-2, at_m: 239}

- id: track-7
  after: lead-6-7
  branch: right
  track: 7
  profile:
  - {to_m: 195, fall_permille: 1.6}
  - {to_m: 252, fall_permille: 1.4}
  - {to_m: 1092, fall_permille: 0.55}
  - {to_m: 1172, fall_permille: -2}
  curves:
  - {at_m: 170.5, length_m: 15, radius_m: 180, turn: right}
  - {at_m: 187.5, length_m: 15, radius_m: 180, turn: left}
  retarders:
  - {id: R-T7, type: five-step, position: 2, at_m: 235}
  radars:
  - {id: V-T7, from_m: 203, to_m: 255}
  counters:
  - {id: A-T7-1, at_m: 232}
  - {id: A-T7-2, at_m: 252}

- id: west-throat
  after: crest
  branch: right
  profile:
  - {to_m: 52, fall_permille: 22}
  curves:
  - {at_m: 34, length_m: 15, radius_m: 180, turn: right}
  counters:
  - {id: A-west-0, at_m: 46}

- id: west
  after: west-throat
  profile:
  - {to_m: 67, fall_permille: 16}
  - {to_m: 96, fall_permille: 11}
  - {to_m: 104.5, fall_permille: 7}
  retarders:
  - {id: R-west-1, type: three-step, position: 1, at_m: 71}
  - {id: R-west-2, type: three-step, position: 1, at_m: 83}
  radars:
  - {id: V-west, from_m: 52, to_m: 99}
  counters:
  - {id: A-west-1, at_m: 68}
  - {id: A-west-2, at_m: 96}
  switch: {id: S8, locked_from_m: 99, locked_to_m: 110.5}

- id: lead-8-11
  after: west
  branch: left
  profile:
  - {to_m: 112, fall_permille: 7}
  - {to_m: 127.5, fall_permille: 1.6}
  counters:
  - {id: A-8-11, at_m: 121.5}
  switch: {id: S9, locked_from_m: 122, locked_to_m: 133.5}

- id: lead-8-9
  after: lead-8-11
  branch: left
  profile:
  - {to_m: 150.5, fall_permille: 1.6}
  curves:
  - {at_m: 127.5, length_m: 15, radius_m: 180, turn: left}
  counters:
  - {id: A-8-9, at_m: 144.5}
  switch: {id: S10, locked_from_m: 145, locked_to_m: 156.5}

- id: track-8
  after: lead-8-9
  branch: left
  track: 8
  profile:
  - {to_m: 182, fall_permille: 1.6}
  - {to_m: 239, fall_permille: 1.4}
  - {to_m: 1049, fall_permille: 0.55}
  - {to_m: 1129, fall_permille: -2}
  curves:
  - {at_m: 150.5, length_m: 15, radius_m: 180, turn: left}
  - {at_m: 167.5, length_m: 15, radius_m: 180, turn: right}
  retarders:
  - {id: R-T8, type: five-step, position: 2, at_m: 222}
  radars:
  - {id: V-T8, from_m: 190, to_m: 242}
  counters:
  - {id: A-T8-1, at_m: 219}
  - {id: A-T8-2, at_m: 239}

- id: track-9
  after: lead-8-9
  branch: right
  track: 9
  profile:
  - {to_m: 182, fall_permille: 1.6}
  - {to_m: 239, fall_permille: 1.4}
  - {to_m: 1019, fall_permille: 0.55}
  - {to_m: 1099, fall_permille: -2}
  curves:
  - {at_m: 150.5, length_m: 15, radius_m: 180, turn: right}
  - {at_m: 167.5, length_m: 15, radius_m: 180, turn: left}
  retarders:
  - {id: R-T9, type: five-step, position: 2, at_m: 222}
  radars:
  - {id: V-T9, from_m: 190, to_m: 242}
  counters:
  - {id: A-T9-1, at_m: 219}
  - {id: A-T9-2, at_m: 239}

- id: lead-10-11
  after: lead-8-11
  branch: right
  profile:
  - {to_m: 150.5, fall_permille: 1.6}
  curves:
  - {at_m: 127.5, length_m: 15, radius_m: 180, turn: right}
  counters:
  - {id: A-10-11, at_m: 144.5}
  switch: {id: S11, locked_from_m: 145, locked_to_m: 156.5}

- id: track-10
  after: lead-10-11
  branch: left
  track: 10
  profile:
  - {to_m: 182, fall_permille: 1.6}
  - {to_m: 239, fall_permille: 1.4}
  - {to_m: 989, fall_permille: 0.55}
  - {to_m: 1069, fall_permille: -2}
  curves:
  - {at_m: 150.5, length_m: 15, radius_m: 180, turn: left}
  - {at_m: 167.5, length_m: 15, radius_m: 180, turn: left}
  retarders:
  - {id: R-T10, type: five-step, position: 2, at_m: 222}
  radars:
  - {id: V-T10, from_m: 190, to_m: 242}
  counters:
  - {id: A-T10-1, at_m: 219}
  - {id: A-T10-2, at_m: 239}

- id: track-11
  after: lead-10-11
  branch: right
  track: 11
  profile:
  - {to_m: 205, fall_permille: 1.6}
  - {to_m: 262, fall_permille: 1.4}
  - {to_m: 992, fall_permille: 0.55}
  - {to_m: 1072, fall_permille: -2}
  curves:
  - {at_m: 150.5, length_m: 15, radius_m: 180, turn: right}
  - {at_m: 167.5, length_m: 45, radius_m: 180, turn: left}
  retarders:
  - {id: R-T11, type: five-step, position: 2, at_m: 245}
  radars:
  - {id: V-T11, from_m: 213, to_m: 265}
  counters:
  - {id: A-T11-1, at_m: 242}
  - {id: A-T11-2, at_m: 262}

- id: track-12
  after: west
  branch: right
  track: 12
  profile:
  - {to_m: 112, fall_permille: 7}
  - {to_m: 182, fall_permille: 1.6}
  - {to_m: 239, fall_permille: 1.4}
  - {to_m: 949, fall_permille: 0.55}
  - {to_m: 1029, fall_permille: -2}
  curves:
  - {at_m: 104.5, length_m: 15, radius_m: 180, turn: right}
  - {at_m: 150, length_m: 30, radius_m: 180, turn: left}
  retarders:
  - {id: R-T12, type: five-step, position: 2, at_m: 222}
  radars:
  - {id: V-T12, from_m: 190, to_m: 242}
  counters:
  - {id: A-T12-0, at_m: 124.5}
  - {id: A-T12-1, at_m: 219}
  - {id: A-T12-2, at_m: 239}
