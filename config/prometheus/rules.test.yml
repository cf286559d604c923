# promtool test rules config/prometheus/rules.test.yml
# A series has one value a minute. Each test shows when an alert keeps quiet, and then what fires.
rule_files: [rules.yml]
evaluation_interval: 1m
tests:
- name: A runaway train fires at once, and no other stop does
  interval: 1m
  input_series:
  - {series: 'hump_alarms_standing{alarm="train_not_stopping", effect="stop"}', values: 0x4 1x4 0x4}
  - {series: 'hump_alarms_standing{alarm="low_air", effect="stop"}', values: 1x14}
  alert_rule_test:
  - {alertname: HumpTrainNotStopping, eval_time: 4m, exp_alerts: []}
  - {alertname: HumpTrainNotStopping, eval_time: 11m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpTrainNotStopping", alertstate="firing"})
    eval_time: 5m
    exp_samples: [{labels: '{}', value: 1}]

- name: A stuck retarder fires at once, and a slow one does not
  interval: 1m
  input_series:
  - {series: 'hump_alarms_standing{alarm="retarder_stuck", effect="stop"}', values: 0x4 1x4 0x4}
  - {series: 'hump_alarms_standing{alarm="retarder_slow", effect="warning"}', values: 1x14}
  alert_rule_test:
  - {alertname: HumpRetarderStuck, eval_time: 4m, exp_alerts: []}
  - {alertname: HumpRetarderStuck, eval_time: 11m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpRetarderStuck", alertstate="firing"})
    eval_time: 5m
    exp_samples: [{labels: '{}', value: 1}]

- name: A retarder that is too strong fires at once, and so does a lost cut for an hour
  interval: 1m
  input_series:
  - {series: 'hump_alarms_standing{alarm="retarder_strong", effect="warning"}', values: 0x4 1x4 0x70}
  - {series: 'hump_unknown_couplings_total', values: 0x4 1x70}
  alert_rule_test:
  - {alertname: HumpRetarderStrong, eval_time: 4m, exp_alerts: []}
  - {alertname: HumpCouplingUnknown, eval_time: 4m, exp_alerts: []}
  - {alertname: HumpCouplingUnknown, eval_time: 67m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpRetarderStrong", alertstate="firing"})
    eval_time: 5m
    exp_samples: [{labels: '{}', value: 1}]
  - expr: count(ALERTS{alertname="HumpCouplingUnknown", alertstate="firing"})
    eval_time: 60m
    exp_samples: [{labels: '{}', value: 1}]

- name: One violation fires for a quarter of an hour, and a restart does not
  interval: 1m
  input_series:
  - {series: 'hump_stability_violations_total', values: 3x4 0x4 1x30}
  alert_rule_test:
  - {alertname: HumpStabilityViolated, eval_time: 9m, exp_alerts: []}
  - {alertname: HumpStabilityViolated, eval_time: 27m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpStabilityViolated", alertstate="firing"})
    eval_time: 10m
    exp_samples: [{labels: '{}', value: 1}]

- name: A stop that lasts fires, and a short one, a warning and a stop with its own alert do not
  interval: 1m
  input_series:
  - {series: 'hump_alarms_standing{alarm="track_full", effect="stop"}', values: 0 1 0x3 1x9}
  - {series: 'hump_alarms_standing{alarm="misroute", effect="warning"}', values: 1x15}
  - {series: 'hump_alarms_standing{alarm="retarder_stuck", effect="stop"}', values: 1x15}
  alert_rule_test:
  - {alertname: HumpStoppedByFault, eval_time: 4m, exp_alerts: []}
  - {alertname: HumpStoppedByFault, eval_time: 6m, exp_alerts: []}
  promql_expr_test:
  - expr: count by (alarm) (ALERTS{alertname="HumpStoppedByFault", alertstate="firing"})
    eval_time: 8m
    exp_samples: [{labels: '{alarm="track_full"}', value: 1}]

- name: Wind above 15 m/s fires, and 15 m/s or an unknown wind does not
  interval: 1m
  input_series:
  - {series: 'hump_wind_speed_meters_per_second', values: NaN NaN 15x3 16x4}
  alert_rule_test:
  - {alertname: HumpStrongWind, eval_time: 1m, exp_alerts: []}
  - {alertname: HumpStrongWind, eval_time: 5m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpStrongWind", alertstate="firing"})
    eval_time: 8m
    exp_samples: [{labels: '{}', value: 1}]

- name: An unreviewed cut fires for an hour
  interval: 1m
  input_series:
  - {series: 'hump_stability_unreviewed_cuts_total', values: 0x4 1x70}
  alert_rule_test:
  - {alertname: HumpStabilityUnreviewed, eval_time: 4m, exp_alerts: []}
  - {alertname: HumpStabilityUnreviewed, eval_time: 70m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpStabilityUnreviewed", alertstate="firing"})
    eval_time: 6m
    exp_samples: [{labels: '{}', value: 1}]

- name: A service that stays silent fires, and another job does not
  interval: 1m
  input_series:
  - {series: 'up{job="humpcontrol", instance="a"}', values: 1x4 0x4}
  - {series: 'up{job="other", instance="b"}', values: 0x9}
  alert_rule_test:
  - {alertname: HumpServiceDown, eval_time: 4m, exp_alerts: []}
  - {alertname: HumpServiceDown, eval_time: 5m, exp_alerts: []}
  promql_expr_test:
  - expr: count by (instance) (ALERTS{alertname="HumpServiceDown", alertstate="firing"})
    eval_time: 6m
    exp_samples: [{labels: '{instance="a"}', value: 1}]

- name: Inputs that stay stale fire
  interval: 1m
  input_series:
  - {series: 'hump_service_ready', values: 1x4 0x4 1x2}
  alert_rule_test:
  - {alertname: HumpServiceNotReady, eval_time: 5m, exp_alerts: []}
  - {alertname: HumpServiceNotReady, eval_time: 11m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpServiceNotReady", alertstate="firing"})
    eval_time: 6m
    exp_samples: [{labels: '{}', value: 1}]

- name: Three restarts fire, and two do not
  interval: 1m
  input_series:
  - {series: 'hump_service_start_time_seconds', values: 10x2 200x2 380x2 560x40}
  alert_rule_test:
  - {alertname: HumpServiceRestarting, eval_time: 8m, exp_alerts: []}
  - {alertname: HumpServiceRestarting, eval_time: 45m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpServiceRestarting", alertstate="firing"})
    eval_time: 10m
    exp_samples: [{labels: '{}', value: 1}]

- name: Overruns that keep coming fire, and a single one does not
  interval: 1m
  input_series:
  - {series: 'hump_scan_overruns_total', values: 0x9 1x14 2+1x9}
  alert_rule_test:
  - {alertname: HumpScanOverruns, eval_time: 15m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpScanOverruns", alertstate="firing"})
    eval_time: 30m
    exp_samples: [{labels: '{}', value: 1}]

- name: A slow tenth of the scans fires, and one scan in a thousand does not
  interval: 1m
  input_series:
  - {series: 'hump_scan_duration_seconds_bucket{le="0.005"}', values: 0+2997x19 59640+2700x20}
  - {series: 'hump_scan_duration_seconds_bucket{le="0.01"}', values: 0+2997x19 59640+2700x20}
  - {series: 'hump_scan_duration_seconds_bucket{le="0.02"}', values: 0+3000x40}
  - {series: 'hump_scan_duration_seconds_bucket{le="+Inf"}', values: 0+3000x40}
  alert_rule_test:
  - {alertname: HumpScanSlow, eval_time: 19m, exp_alerts: []}
  - {alertname: HumpScanSlow, eval_time: 25m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpScanSlow", alertstate="firing"})
    eval_time: 35m
    exp_samples: [{labels: '{}', value: 1}]

- name: A disk that stays unwritable fires
  interval: 1m
  input_series:
  - {series: 'hump_alarms_standing{alarm="storage_failed", effect="warning"}', values: 0x4 1x4}
  alert_rule_test:
  - {alertname: HumpStorageFailed, eval_time: 5m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpStorageFailed", alertstate="firing"})
    eval_time: 7m
    exp_samples: [{labels: '{}', value: 1}]

- name: Only the link that stays down fires
  interval: 1m
  input_series:
  - {series: 'hump_link_up{link="plc"}', values: 1x9}
  - {series: 'hump_link_up{link="radars"}', values: 1x4 0x4}
  alert_rule_test:
  - {alertname: HumpLinkDown, eval_time: 5m, exp_alerts: []}
  promql_expr_test:
  - expr: count by (link) (ALERTS{alertname="HumpLinkDown", alertstate="firing"})
    eval_time: 6m
    exp_samples: [{labels: '{link="radars"}', value: 1}]

- name: Errors of both causes add up past 1%, and a few do not fire
  interval: 1m
  input_series:
  - {series: 'hump_link_transfers_total{link="plc"}', values: 0+6000x30}
  - {series: 'hump_link_errors_total{link="plc", cause="timeout"}', values: 0+40x30}
  - {series: 'hump_link_transfers_total{link="radars"}', values: 0+6000x30}
  - {series: 'hump_link_errors_total{link="radars", cause="timeout"}', values: 0+40x30}
  - {series: 'hump_link_errors_total{link="radars", cause="other"}', values: 0x14 40+40x15}
  alert_rule_test:
  - {alertname: HumpLinkErrors, eval_time: 14m, exp_alerts: []}
  promql_expr_test:
  - expr: count by (link) (ALERTS{alertname="HumpLinkErrors", alertstate="firing"})
    eval_time: 30m
    exp_samples: [{labels: '{link="radars"}', value: 1}]

- name: Only the retarder that stays weak fires
  interval: 1m
  input_series:
  - {series: 'hump_retarder_strength_ratio{retarder="R1"}', values: NaN 0.71x24}
  - {series: 'hump_retarder_strength_ratio{retarder="R2"}', values: 1x4 0.69x20}
  alert_rule_test:
  - {alertname: HumpRetarderWeak, eval_time: 19m, exp_alerts: []}
  promql_expr_test:
  - expr: count by (retarder) (ALERTS{alertname="HumpRetarderWeak", alertstate="firing"})
    eval_time: 21m
    exp_samples: [{labels: '{retarder="R2"}', value: 1}]

- name: A slow release fires, and one a little late does not
  interval: 1m
  input_series:
  - {series: 'hump_retarder_nominal_release_seconds{retarder="R1"}', values: 0.5x45}
  - {series: 'hump_retarder_release_seconds{retarder="R1"}', values: 0.65x19 0.75x25}
  alert_rule_test:
  - {alertname: HumpRetarderSlow, eval_time: 19m, exp_alerts: []}
  - {alertname: HumpRetarderSlow, eval_time: 30m, exp_alerts: []}
  promql_expr_test:
  - expr: count by (retarder) (ALERTS{alertname="HumpRetarderSlow", alertstate="firing"})
    eval_time: 36m
    exp_samples: [{labels: '{retarder="R1"}', value: 1}]

- name: A slow apply fires too
  interval: 1m
  input_series:
  - {series: 'hump_retarder_nominal_apply_seconds{retarder="R1"}', values: 0.8x45}
  - {series: 'hump_retarder_apply_seconds{retarder="R1"}', values: 1.1x19 1.2x25}
  alert_rule_test:
  - {alertname: HumpRetarderSlow, eval_time: 19m, exp_alerts: []}
  promql_expr_test:
  - expr: count by (retarder) (ALERTS{alertname="HumpRetarderSlow", alertstate="firing"})
    eval_time: 36m
    exp_samples: [{labels: '{retarder="R1"}', value: 1}]

- name: A lever left on manual fires, and one used for a while does not
  interval: 1m
  input_series:
  - {series: 'hump_alarms_standing{alarm="retarder_manual", effect="warning"}', values: 1x19 0 1x35}
  alert_rule_test:
  - {alertname: HumpRetarderOnManual, eval_time: 19m, exp_alerts: []}
  - {alertname: HumpRetarderOnManual, eval_time: 45m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpRetarderOnManual", alertstate="firing"})
    eval_time: 52m
    exp_samples: [{labels: '{}', value: 1}]

- name: A failed radar fires, and a retarder is no sensor
  interval: 1m
  input_series:
  - {series: 'hump_device_alarms_standing{kind="radar", device="V1"}', values: 0x9 1x9}
  - {series: 'hump_device_alarms_standing{kind="retarder", device="R1"}', values: 1x19}
  alert_rule_test:
  - {alertname: HumpSensorFailed, eval_time: 9m, exp_alerts: []}
  - {alertname: HumpSensorFailed, eval_time: 14m, exp_alerts: []}
  - alertname: HumpSensorFailed
    eval_time: 16m
    exp_alerts:
    - exp_labels: {severity: warning, kind: radar, device: V1}
      exp_annotations:
        summary: The radar V1 has failed, and humping goes on without it.
        action: Check its power, aim and mounting. Mend it before a neighbour fails too.
  promql_expr_test:
  - expr: count by (device) (ALERTS{alertname="HumpSensorFailed", alertstate="firing"})
    eval_time: 16m
    exp_samples: [{labels: '{device="V1"}', value: 1}]

- name: A stale scale fires, and another warning does not
  interval: 1m
  input_series:
  - {series: 'hump_alarms_standing{alarm="scale_stale", effect="warning"}', values: 0x14 1x14}
  - {series: 'hump_alarms_standing{alarm="mass_mismatch", effect="warning"}', values: 1x29}
  alert_rule_test:
  - {alertname: HumpReadingStale, eval_time: 14m, exp_alerts: []}
  - {alertname: HumpReadingStale, eval_time: 24m, exp_alerts: []}
  promql_expr_test:
  - expr: count by (alarm) (ALERTS{alertname="HumpReadingStale", alertstate="firing"})
    eval_time: 26m
    exp_samples: [{labels: '{alarm="scale_stale"}', value: 1}]

- name: Overspeeds in a fifth of the cuts fire, and in a twentieth do not
  interval: 1m
  input_series:
  - {series: 'hump_cuts_total', values: 0+5x120}
  - {series: 'hump_expected_overspeeds_total', values: 0+0.25x59 15+1x60}
  alert_rule_test:
  - {alertname: HumpOverspeeds, eval_time: 59m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpOverspeeds", alertstate="firing"})
    eval_time: 120m
    exp_samples: [{labels: '{}', value: 1}]

- name: One overspeed in a train's first cuts does not fire, and many do
  interval: 1m
  input_series:
  - {series: 'hump_cuts_total', values: 0x59 1+1x15}
  - {series: 'hump_expected_overspeeds_total', values: 0x59 1x4 2+1x10}
  alert_rule_test:
  - {alertname: HumpOverspeeds, eval_time: 63m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpOverspeeds", alertstate="firing"})
    eval_time: 75m
    exp_samples: [{labels: '{}', value: 1}]

- name: Fast exits fire, and slow ones do not
  interval: 1m
  input_series:
  - {series: 'hump_passages_total{position="3"}', values: 0+5x120}
  - {series: 'hump_exit_error_meters_per_second_count{position="3", direction="fast"}', values: 0+2x120}
  - {series: 'hump_exit_error_meters_per_second_bucket{position="3", direction="fast", le="0.5"}', values: 0+2x59 119+1x60}
  - {series: 'hump_exit_error_meters_per_second_count{position="3", direction="slow"}', values: 0+3x120}
  - {series: 'hump_exit_error_meters_per_second_bucket{position="3", direction="slow", le="0.5"}', values: 0x120}
  alert_rule_test:
  - {alertname: HumpFastExits, eval_time: 59m, exp_alerts: []}
  promql_expr_test:
  - expr: count by (position) (ALERTS{alertname="HumpFastExits", alertstate="firing"})
    eval_time: 120m
    exp_samples: [{labels: '{position="3"}', value: 1}]

- name: A misroute fires for an hour
  interval: 1m
  input_series:
  - {series: 'hump_misrouted_cuts_total', values: 0x4 1x70}
  alert_rule_test:
  - {alertname: HumpMisroutes, eval_time: 4m, exp_alerts: []}
  - {alertname: HumpMisroutes, eval_time: 70m, exp_alerts: []}
  promql_expr_test:
  - expr: count(ALERTS{alertname="HumpMisroutes", alertstate="firing"})
    eval_time: 6m
    exp_samples: [{labels: '{}', value: 1}]
