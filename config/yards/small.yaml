# An invented low hump with three short tracks, as a works siding might have; not a survey of a real yard.
# docs/commissioning/yard.md explains the keys.
format: 1
name: Small hump
bearing_deg: 90
humping_speed_mps: 1.2
max_humping_speed_mps: 1.5
max_cut_wagons: 4
limits: {coupling_speed_mps: 1.38, wheel_on_rail: 1.3, wheel_on_shoe: 1.2}
retarder_types:
  four-step:
    length_m: 12.5
    shoe_height_m: 0.075
    shoe_friction: 0.14
    step_force_kn: [20, 40, 65, 95]
    apply_s: 0.6
    release_s: 0.5
    max_entry_speed_mps: 6.5
sections:

- id: crest
  from_m: -400
  profile:
  - {to_m: -30, fall_permille: -1.5}
  - {to_m: -5, fall_permille: -9}
  - {to_m: 0, fall_permille: -3}
  - {to_m: 5, fall_permille: 16}
  - {to_m: 25, fall_permille: 32}
  - {to_m: 58, fall_permille: 11}
  - {to_m: 66, fall_permille: 5}
  scale: {id: W1, at_m: 9}
  retarders:
  - {id: R-hump, type: four-step, position: 1, at_m: 42}
  radars:
  - {id: V-hump, from_m: 6, to_m: 60}
  counters:
  - {id: A-crest, at_m: 3}
  - {id: A-hump-0, at_m: 20}
  - {id: A-hump-1, at_m: 39}
  - {id: A-hump-2, at_m: 58}
  switch: {id: S1, locked_from_m: 60.5, locked_to_m: 72}

- id: lead-1-2
  after: crest
  branch: left
  profile:
  - {to_m: 89, fall_permille: 2}
  curves:
  - {at_m: 66, length_m: 15, radius_m: 200, turn: left}
  counters:
  - {id: A-1-2, at_m: 83}
  switch: {id: S2, locked_from_m: 83.5, locked_to_m: 95}

- id: track-1
  after: lead-1-2
  branch: left
  track: 1
  far_end: stop
  profile:
  - {to_m: 145, fall_permille: 1.6}
  - {to_m: 270, fall_permille: 0.6}
  - {to_m: 285, fall_permille: -2}
  curves:
  - {at_m: 89, length_m: 15, radius_m: 200, turn: left}
  retarders:
  - {id: R-T1, type: four-step, position: 2, at_m: 129}
  radars:
  - {id: V-T1, from_m: 105, to_m: 147}
  counters:
  - {id: A-T1-0, at_m: 106}
  - {id: A-T1-1, at_m: 126}
  - {id: A-T1-2, at_m: 144}

- id: track-2
  after: lead-1-2
  branch: right
  track: 2
  far_end: stop
  profile:
  - {to_m: 145, fall_permille: 1.6}
  - {to_m: 270, fall_permille: 0.6}
  - {to_m: 285, fall_permille: -2}
  curves:
  - {at_m: 89, length_m: 15, radius_m: 200, turn: right}
  retarders:
  - {id: R-T2, type: four-step, position: 2, at_m: 129}
  radars:
  - {id: V-T2, from_m: 105, to_m: 147}
  counters:
  - {id: A-T2-0, at_m: 106}
  - {id: A-T2-1, at_m: 126}
  - {id: A-T2-2, at_m: 144}

- id: track-3
  after: crest
  branch: right
  track: 3
  far_end: stop
  profile:
  - {to_m: 122, fall_permille: 1.6}
  - {to_m: 270, fall_permille: 0.6}
  - {to_m: 285, fall_permille: -2}
  curves:
  - {at_m: 66, length_m: 15, radius_m: 200, turn: right}
  retarders:
  - {id: R-T3, type: four-step, position: 2, at_m: 106}
  radars:
  - {id: V-T3, from_m: 82, to_m: 124}
  counters:
  - {id: A-T3-0, at_m: 83}
  - {id: A-T3-1, at_m: 103}
  - {id: A-T3-2, at_m: 121}
