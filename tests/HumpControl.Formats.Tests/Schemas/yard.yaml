# Every key of a yard file.
format: 1
name: Every key
bearing_deg: 90
humping_speed_mps: 1.2
max_humping_speed_mps: 1.5
max_cut_wagons: 4
condition: good
limits: {coupling_speed_mps: 1.38, wheel_on_rail: 1.3, wheel_on_shoe: 1.2}
wheel_radius_m: 0.46
wagon_types:
  timber:
    {like: flat, length_m: 15, base_m: 9, bogies: 2, bogie_axles: 2, bogie_wheelbase_m: 1.8, tare_t: 24, payload_t: 60,
     axle_inertia_kg: 400, front_area_m2: 8, side_area_m2: 35, cx: [1, 1, 1, 1, 1, 1, 1], cxx: [1, 1, 1, 1, 1, 1, 1]}
retarder_types:
  beam:
    {length_m: 12.5, shoe_height_m: 0.08, shoe_friction: 0.135, step_force_kn: [30], apply_s: 0.8, release_s: 0.7, max_entry_speed_mps: 8}
sections:
- id: crest
  from_m: -600
  profile: [{to_m: 60, fall_permille: 20}]
  curves: [{at_m: 40, length_m: 16.5, radius_m: 200, turn: left}]
  retarders: [{id: R, type: beam, position: 1, at_m: 20}]
  radars: [{id: V, from_m: 5, to_m: 40}]
  counters: [{id: A, at_m: 5}]
  scale: {id: W, at_m: 9}
  switch: {id: S, locked_from_m: 54, locked_to_m: 66, fouling_m: 95}
- {id: north, after: crest, branch: left, track: 1, far_end: shoes, profile: [{to_m: 800, fall_permille: 1}]}
- {id: south, after: crest, branch: right, track: 2, profile: [{to_m: 800, fall_permille: 1}]}
