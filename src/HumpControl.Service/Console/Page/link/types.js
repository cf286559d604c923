// @ts-check
// The API's documents, as far as the console reads them. /openapi/v1.json has them whole.

/** @typedef {{name: string | null, role: 'viewer' | 'operator', tokens_required: boolean}} Session */
/** @typedef {{code: string, arguments: (string | number | Message)[]}} Message */
/** @typedef {{file: string, line: number, cause: string, message?: Message}} Fault */
/** @typedef {{detail?: string, faults?: Fault[], message?: Message}} Problem */
/** @typedef {{train: number, cut: number, track: number, seconds: number | null}} CutOnItsWay */
/**
 * @typedef {{outcome: string, cause: string | null, saved?: boolean | null, warnings?: Fault[], why?: string | null,
 *   gauge_m?: number | null, on_the_way?: CutOnItsWay[] | null, ticket?: number | null}} Outcome
 */
/**
 * @typedef {Outcome & {number: number, at: string, order: string, track: number | null, retarder: string | null, by: string |
 * null, device: string | null}} GivenOrder
 */
/** @typedef {{wind_mps: number, wind_from_deg: number, temperature_c: number}} Weather */

/**
 * @typedef {{id: string, after: number | null, branch: 'left' | 'right' | null, switch: number | null, from_m: number,
 *   to_m: number, row: number, on_row_from_m: number}} Section
 * @typedef {{id: string, section: number, position: number, from_m: number, to_m: number, top_step: number,
 *   tracks: number[]}} Retarder
 * @typedef {{track: number, sections: number[], bowl_from_m: number, end_m: number}} Track
 * @typedef {{name: string, stamp: string, limits: {coupling_speed_mps: number, wheel_on_rail: number, wheel_on_shoe: number},
 *   scale: {at_m: number, share: number}[], sections: Section[], switches: string[], retarders: Retarder[], tracks: Track[],
 *   wagon_types: string[]}} Yard
 */

/**
 * @typedef {{train: number, cut: number, first_wagon: number, wagons: number, track: number,
 *   stage: 'pushed' | 'rolling' | 'in_bowl', front_m: number, length_m: number, speed_mps: number,
 *   is_in_doubt: boolean}} LiveCut
 * @typedef {{step: number, step_in_force: number, ceiling: number, manual: boolean, healthy: boolean,
 *   strength: number | null}} LiveRetarder
 * @typedef {{age_ms: number, mode: 'humping' | 'stopped' | 'shunting', advised_speed_mps: number, pushing_speed_mps: number,
 *   weather: Weather | null, weather_is_stale: boolean, cuts: LiveCut[], retarders: LiveRetarder[],
 *   switches: ('left' | 'right' | 'moving')[], free_length_m: (number | null)[]}} Picture
 * @typedef {{now: string, uptime_ms: number, scan_age_ms: number, yard_stamp: string, is_shadow: boolean,
 *   picture: Picture | null}} Live
 */

/**
 * @typedef {{id: number, alarm: string, stops: boolean, cause_is_over: boolean, acknowledged: boolean, since: string,
 *   times: number, device: string | null, train: number | null, cut: number | null, wagon: number | null, track: number | null,
 *   value: number | null}} Alarm
 * @typedef {{order: 'lock_out' | 'close_track', track?: number, retarder?: string, nobody_works_there?: boolean, name: string,
 *   reason: string, since: string, id: number, on_the_way: CutOnItsWay[]}} Restriction
 * @typedef {Weather & {what: 'weather' | 'free_length', track: number | null, free_length_m: number | null, by: string | null,
 * at: string}} TypedIn
 * @typedef {{alarms: Alarm[], restrictions: Restriction[], typed_in: TypedIn[], manual_levers: {retarder: string,
 *   since: string}[], inspections: Inspection[], revision: number,
 *   withdrawn: {name: string, wagons: string[], since: string}[]}} Status
 * @typedef {{id: number, train: number, cut: number, track: number, speed_mps: number | null, wagons: string[],
 *   struck: string[], since: string}} Inspection
 */

/**
 * @typedef {'waiting' | 'humping' | 'humped'} TrainState
 * @typedef {{id: number, name: string, revision: number, state: TrainState, wagons: number,
 *   ending: string | null}} TrainLine
 * @typedef {{braked_by: 'controller' | 'hand' | 'shadow', too_fast: boolean | null}} CutOutcome
 * @typedef {{cut: number, track: number, first_wagon: number, numbers: string[], gross_t: number, handling: string,
 *   split: string, expected_overspeed_mps: number | null, has_left: boolean, real_track: number | null,
 *   outcome: CutOutcome | null, hold: string, held_for_mps: number | null, let_go: boolean, is_changed: boolean}} SheetCut
 * @typedef {{train: number, name: string, revision: number, state: TrainState, ready: boolean, cuts: SheetCut[],
 *   ending: string | null}} Sheet
 * @typedef {{wagon: string, type: string, gross_t: number, track: number, handling: string, cut: number | null,
 *   uncoupled: boolean, axles: number, length_m: number, suspect_wheels: boolean}} ListedWagon
 * @typedef {{note: string, handling: string | null, remembered: string | null, wagons: number[]}} TrainNote
 * @typedef {Omit<TrainLine, 'wagons'> & {wagons: ListedWagon[], warnings: Fault[], notes: TrainNote[]}} Train
 * @typedef {{site: {note: string, handling: string}[], remembered: {note: string, handling: string, by: string | null,
 *   at: string}[]}} Marks
 * @typedef {{train: number, name: string, not_humped: string[], wagons: {wagon: string, cut: number, listed_track: number,
 *   track: number, misrouted: boolean}[]}} AsHumped
 */

/**
 * @typedef {{needed: number, side: 'hump' | 'far' | 'both', uphill: number, axles: number, norm: string,
 *   assumed: string[], by_norm: {hump: number, far: number}}} Shoes
 * @typedef {{track: number, closed: boolean, complete: boolean, wagons: number, shoes: Shoes | null}} TrackState
 * @typedef {{track: number, wagons: {wagon: string, type: string, gross_t: number, handling: string,
 *   listed_track: number}[]}} TrackList
 */

/**
 * @typedef {{position: number, from_m: number, to_m: number, top_step: number, ceiling: number | null,
 *   highest_span_step: number | null, limited_by: {wagon: number, number: string, gross_t: number, mode: string,
 *   weighed_t: number | null, length_m: number | null} | null,
 *   target_mps: number | null, passage: {entry_mps: number, exit_mps: number, highest_step: number} | null}} CutPosition
 * @typedef {{front_m: number, speed_mps: number, step: number, wheel_on_rail: number, wheel_on_shoe: number | null}} CurvePoint
 * @typedef {{train: number, revision: number, cut: number, track: number, first_wagon: number, numbers: string[],
 *   gross_t: number, length_m: number, has_left: boolean, has_ended: boolean, was_lost: boolean, coupling_mps: number | null,
 *   gap_m: number | null, positions: CutPosition[], curve: CurvePoint[], outcome: CutOutcome | null,
 *   coupling_limit_mps: number, curve_is_partial: boolean,
 *   measured: {wagon: number, axles: number, length_m: number}[]}} CutStory
 */

export {};
